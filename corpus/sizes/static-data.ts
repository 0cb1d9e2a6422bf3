/**
 * Measures, on a plain JVM, the objects that the JDK's static fields hold once their classes are initialized.
 * usage: npm run profile:static-data
 */
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import { STATIC_DATA_FILE } from '../../analyzer/graal/profile/size-profile.ts';
import { jdkHome } from '../jdks.ts';

/** Less than this is left to the fit, as a cost of each class. */
const SMALLEST = 2000;

const paragraphs = fs.readFileSync(new URL('classes.txt', STATIC_DATA_FILE), 'latin1').split('\n\n');
const classes = paragraphs.flatMap((paragraph) => {
  const [home, ...lines] = paragraph.split('\n');
  return lines.filter((line) => /^\S+ build .*"statics"/.test(line)).map((line) => `${home}.${line.split(' ')[0]}`);
});
const options = [
  '-Djava.awt.headless=true',
  ...['misc', 'jimage'].map((name) => `--add-exports=java.base/jdk.internal.${name}=ALL-UNNAMED`),
];
const script = path.join(import.meta.dirname, 'StaticData.java');
const output = await $({ input: classes.join('\n') })`${jdkHome()}/bin/java ${options} ${script}`;
const rows = output.lines().map((line) => line.split('\t'));
const large = rows.filter(([, bytes]) => Number(bytes) >= SMALLEST).map(([name, bytes]) => [name, Number(bytes)]);
fs.writeFileSync(STATIC_DATA_FILE, `${JSON.stringify(Object.fromEntries(large)).replaceAll(',', ',\n')}\n`);
