/** The code that changes values on their way into the image heap: field value transformers and object replacers. */
import { convert } from '../../../hosted/boxes.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { construct, invoke } from '../../../hosted/dispatch.ts';
import { slotOf } from '../../../hosted/layout.ts';
import { type JavaObject, type JavaValue, someValue } from '../../../hosted/values.ts';
import type { JavaField } from '../../../jvm/types.ts';
import { aliasOf } from '../substitutions/members.ts';

const OBJECT = 'Ljava/lang/Object;';
const TRANSFORM = 'org.graalvm.nativeimage.hosted.FieldValueTransformer#transform';

/** As in the builder, each runs once for an object. */
export class Transformations {
  /** Those that Features have registered. */
  readonly transformers = new Map<JavaField, JavaValue>();
  readonly replacers: JavaValue[] = [];
  private readonly transformed = new Map<JavaField, Map<JavaObject | undefined, JavaValue | undefined>>();
  private readonly replacements = new Map<JavaObject, JavaValue>();

  constructor(private readonly jvm: BuildTimeJvm) {}

  /** Does a Feature give the field a transformer, or a `@RecomputeFieldValue` of the kind `Custom`? */
  transforms(field: JavaField): boolean {
    return this.transformers.has(field) || aliasOf(field.definition)?.recomputed?.kind === 'Custom';
  }

  /** What the field's transformer returns, if it is sure to. Without a holder, the field's own value is unknown. */
  valueOf(field: JavaField, holder: JavaObject | undefined): JavaValue | undefined {
    const values = this.transformed.get(field) ?? new Map<JavaObject | undefined, JavaValue | undefined>();
    this.transformed.set(field, values);
    if (!values.has(holder))
      values.set(
        holder,
        this.jvm.evaluate(() => this.transform(field, holder)),
      );
    return values.get(holder);
  }

  /** The object itself, unless a replacer is sure to return and gives another. */
  replacementOf(object: JavaObject): JavaValue {
    if (this.replacers.length === 0) return object;
    const replace = (value: JavaValue, replacer: JavaValue): JavaValue =>
      this.jvm.evaluate(() => invoke(this.jvm, 'java.util.function.Function#apply', replacer, value)) ?? value;
    const replacement = this.replacements.get(object) ?? this.replacers.reduce(replace, object);
    this.replacements.set(object, replacement);
    return replacement;
  }

  private transform(field: JavaField, holder: JavaObject | undefined): JavaValue {
    const { jvm } = this;
    const { descriptor, definition, isStatic } = field;
    const transformer =
      this.transformers.get(field) ?? construct(jvm, jvm.type(aliasOf(definition)?.recomputed?.className ?? ''), '()V');
    const original = holder
      ? jvm.read(holder, slotOf(field), field)
      : someValue(jvm.hierarchy.findByDescriptor(descriptor));
    const receiver = isStatic ? null : (holder ?? null);
    const result = invoke(jvm, TRANSFORM, transformer, receiver, convert(jvm, original, descriptor, OBJECT));
    return convert(jvm, result, OBJECT, descriptor);
  }
}
