import { renderLine } from './style.ts';

/** One line of text, fit for an element or an attribute of XML 1.0. */
export function escapeXml(text: string): string {
  return renderLine(text)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
