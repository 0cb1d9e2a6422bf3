#!/usr/bin/env node
import module from 'node:module';
import { run } from './run.ts';
import { EXIT } from './terminal.ts';
import { tuneV8 } from './tune-v8.ts';

// From Node 22 on, this spares later runs the compiling of the analyzer, which is loaded on demand.
if ('enableCompileCache' in module && typeof module.enableCompileCache === 'function') module.enableCompileCache();

const { argv, env, stdout, stderr } = process;

const unread = new AbortController();

// A reader that has seen enough, as `head` has, is no fault. The command runs on, so that its exit code stays true.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  unread.abort();
  if (error.code === 'EPIPE') return;
  stderr.write(`error: Cannot write the result: ${error.message}\n`);
  process.exit(EXIT.failed);
});
stderr.on('error', () => {});

const host = { cwd: process.cwd(), env, stdout, stderr, signal: unread.signal, beforeAnalysis: tuneV8 };
process.exitCode = await run(argv.slice(2), host);
