/** The nodes of the value-flow graph. Edges point backward, from a use to where its value comes from. */
import type { JavaType } from '../../jvm/types.ts';
import type { Instruction } from '../values/body.ts';
import { isContainer } from '../values/containers.ts';

/** The form in which a class travels: as a `Class` or another reflective object, as an instance, or as its name. */
export enum Form {
  Class,
  Instance,
  Name,
}

export enum Step {
  /** Within a method. */
  Local,
  /** From a call's result into the callee. */
  Down,
  /** From a parameter to the callers. A search that came down into the method takes the call's summary instead. */
  Up,
  /** Through a field, a container or a captured variable, after which the search no longer belongs to one call. */
  Heap,
}

export interface Edge {
  readonly from: Node;
  readonly step: Step;
  /** Set where the form changes, as at `getClass`: the form of the result, and that of the operand. */
  readonly conversion?: readonly [Form, Form];
}

let nextId = 0;

export class Node {
  readonly id = nextId++ | 0;
  private known: Edge[] | undefined = undefined;

  constructor(
    /** A bit for each form that its static type allows. */
    readonly forms: number,
    private readonly expand: (node: Node) => Edge[],
    /** Set for an SSA variable. */
    readonly instruction?: Instruction,
  ) {}

  /** Worked out on first use. Summaries of calls are added later. */
  get edges(): Edge[] {
    this.known ??= this.expand(this);
    return this.known;
  }
}

export const ALL_FORMS = 0b111;

const REFLECTIVE =
  /^java\.lang\.(Class|reflect\.(Type|AnnotatedElement|Member)|annotation\.Annotation|invoke\.MethodType)$|^java\.beans\./;
const TEXT = /^java\.lang\.(String|CharSequence)$/;
const TOP = /^java\.(lang\.(Object|Comparable)|io\.Serializable)$/;

export function formsOf(type: JavaType | undefined): number {
  if (!type) return ALL_FORMS;
  const { element } = type;
  const is = (names: RegExp): boolean => element.supertypes.some(({ name }) => names.test(name));
  if (element.isPrimitive) return 0;
  // A text that is built from parts is the name of no class that went into it.
  if (is(/^java\.lang\.CharSequence$/)) return TEXT.test(element.name) ? 1 << Form.Name : 0;
  if (is(REFLECTIVE)) return 1 << Form.Class;
  return TOP.test(element.name) || isContainer(element) ? ALL_FORMS : 1 << Form.Instance;
}
