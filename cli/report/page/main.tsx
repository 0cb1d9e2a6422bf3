import { render } from 'preact';
import { App } from './app.tsx';
import { load } from './load.ts';

load('report').then(
  (report) => render(<App report={report} />, document.body.appendChild(document.createElement('div'))),
  () => document.body.append('This report cannot be read: the file is damaged, or the browser is older than 2024.'),
);
