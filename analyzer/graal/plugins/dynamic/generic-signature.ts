/** The classes that a generic signature names (JVMS 4.7.9.1). A malformed one gives those before its fault. */
export function classesInSignature(signature: string): string[] {
  const names: string[] = [];
  /** For each open `<`, the class that it gives arguments to. */
  const generic: string[] = [];
  /** The class that a `.Inner` continues. */
  let closed = '';
  let at = 0;

  const readUntil = (ends: string): string => {
    const start = at;
    while (at < signature.length && !ends.includes(signature[at])) at++;
    return signature.slice(start, at);
  };
  const readClass = (prefix: string): void => {
    const name = prefix + readUntil('<.;').replaceAll('/', '.');
    names.push(name);
    if (signature[at] === '<') generic.push(name);
    else closed = name;
    if (signature[at] !== '.') at++;
  };

  // Type parameters come first. They are the only place where a bare identifier occurs, followed by a colon.
  let declaring = signature.startsWith('<');
  if (declaring) at++;
  while (at < signature.length) {
    const startsParameter = declaring && generic.length === 0 && '<;'.includes(signature[at - 1]);
    if (startsParameter && signature[at] !== '>') readUntil(':');
    switch (signature[at++]) {
      case 'L':
        readClass('');
        break;
      case '.':
        readClass(`${closed}$`);
        break;
      case 'T':
        readUntil(';');
        at++;
        break;
      case '>':
        declaring &&= generic.length > 0;
        closed = generic.pop() ?? '';
        break;
    }
  }
  return names;
}
