/**
 * The one form in which models of library methods are declared: by class, then by signature, as Tai-e's plugins do.
 * What a model is (a function on concrete values, a folding rule, an intrinsic) is up to the table's user.
 *
 *     {
 *       'java.lang.Class': {
 *         'forName(Ljava/lang/String;)': loadClass, // one overload; the result type may be left out
 *         'getField getDeclaredField': findField,   // all overloads of two methods
 *         '*': refuse,                              // every other method of the class
 *       },
 *       'java.util.List java.util.Set': { of: listOf }, // the same models for two classes
 *     }
 */
import type { JavaMethod } from './types.ts';

/** The models of one class's methods, by signatures that are separated by white space. */
export type MethodModels<Model> = Readonly<Record<string, Model>>;

/** By class names that are separated by white space. A model applies to the class that it is listed under only. */
export type ModelTable<Model> = Readonly<Record<string, MethodModels<Model>>>;

/** Finds models. The most specific signature wins, and among equal signatures that of the earliest table. */
export class ModelIndex<Model> {
  private readonly byClass = new Map<string, Map<string, Model>>();

  constructor(...tables: ModelTable<Model>[]) {
    for (const table of tables) this.add(table);
  }

  add(table: ModelTable<Model>): void {
    for (const [classNames, methods] of Object.entries(table)) {
      for (const className of wordsOf(classNames)) this.declare(className, methods);
    }
  }

  /** The model of a resolved method. It is looked up by name each time, so a hot path should keep the result. */
  of(method: JavaMethod): Model | undefined {
    return this.find(method.owner.name, method.name, method.descriptor);
  }

  /** The model for a symbolic reference. */
  find(className: string, name: string, descriptor: string): Model | undefined {
    const models = this.byClass.get(className);
    if (!models) return undefined;
    const parameters = descriptor.slice(0, descriptor.indexOf(')') + 1);
    return models.get(name + descriptor) ?? models.get(name + parameters) ?? models.get(name) ?? models.get('*');
  }

  private declare(className: string, methods: MethodModels<Model>): void {
    const models = this.byClass.get(className) ?? new Map<string, Model>();
    this.byClass.set(className, models);
    for (const [signatures, model] of Object.entries(methods)) {
      for (const signature of wordsOf(signatures)) if (!models.has(signature)) models.set(signature, model);
    }
  }
}

function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}
