/** Every command, in the order of the help. All are loaded for `--help`, so each imports its work only when it runs. */
import type { Command } from 'commander';
import type { Terminal } from '../terminal.ts';
import { analyzeCommand } from './analyze.ts';
import { bundleCommand } from './bundle.ts';
import { captureCommand } from './capture.ts';
import { checkCommand } from './check.ts';
import { configCommand } from './config.ts';
import { diffCommand } from './diff.ts';
import { fixCommand } from './fix.ts';
import { graphCommand } from './graph.ts';
import { initTestsCommand } from './init-tests.ts';
import { layerCommand } from './layer.ts';
import { reportCommand } from './report.ts';
import { resourcesCommand } from './resources.ts';
import { trimCommand } from './trim.ts';
import { whyCommand } from './why.ts';

export const COMMANDS: readonly ((terminal: Terminal) => Command)[] = [
  analyzeCommand,
  whyCommand,
  layerCommand,
  resourcesCommand,
  configCommand,
  checkCommand,
  fixCommand,
  trimCommand,
  diffCommand,
  reportCommand,
  graphCommand,
  initTestsCommand,
  bundleCommand,
  captureCommand,
];
