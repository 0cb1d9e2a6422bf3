/** Compilers number the methods that they make up, so one new lambda renames those after it. */
const NUMBERED = [
  /(?<=#lambda\$[^(]*?)(\$[\da-f]{6,8})?\$\d+(?=\(|$)/, // javac
  /(?<=\$lambda)[$-]\d+/g, // Kotlin
  /(?<=#\$anonfun\$[^(]*?)\$\d+/g, // Scala
  /(?<=#access\$)\d+/, // accessors, before nestmates
];

/** The name of a method without such numbers. Any other name stays as it is. */
export function stableName(name: string): string {
  if (name.lastIndexOf('$') < name.indexOf('#')) return name;
  return NUMBERED.reduce((text, numbered) => text.replace(numbered, ''), name);
}
