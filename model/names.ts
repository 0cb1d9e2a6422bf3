/**
 * Names, as users write them. A class has its binary name (`a.B$C`), an array ends in `[]`, a primitive is its keyword.
 * A method is `a.B$C#name(I)V`, with the JVM's descriptor, and a field is `a.B$C#name`.
 */

export interface MethodName {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
}

/** The descriptor is empty when the text has none. */
export function parseMethod(text: string): MethodName {
  const hash = text.indexOf('#');
  const open = text.indexOf('(', hash);
  const end = open < 0 ? text.length : open;
  return { owner: text.slice(0, hash), name: text.slice(hash + 1, end), descriptor: text.slice(end) };
}

/** The class of a method or a field. A class's own name stays as it is. */
export function classOfName(name: string): string {
  return name.split('#', 1)[0];
}

/** Empty for a class in the unnamed package. */
export function packageOf(className: string): string {
  return className.slice(0, Math.max(0, className.lastIndexOf('.')));
}

export function simpleNameOf(className: string): string {
  return className.slice(className.lastIndexOf('.') + 1);
}

export function classFileOf(className: string): string {
  return `${className.replaceAll('.', '/')}.class`;
}

export function classNameOf(classFile: string): string {
  return classFile.slice(0, -'.class'.length).replaceAll('/', '.');
}

/** The order of all sorted output. It does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
