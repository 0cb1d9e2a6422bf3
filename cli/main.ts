#!/usr/bin/env node
import { run } from './run.ts';

const { argv, env, stdout, stderr } = process;

// A reader that has seen enough, as `head` has, is no fault. The command runs on, so that its exit code stays true.
for (const stream of [stdout, stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

process.exitCode = await run(argv.slice(2), { cwd: process.cwd(), env, stdout, stderr });
