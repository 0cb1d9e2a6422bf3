import type { Initialization } from '../../../../model/image.ts';
import type { Content } from '../../../jvm/constants.ts';
import type { JavaField, JavaType } from '../../../jvm/types.ts';

/** What the profile has recorded of the JDK. Undefined for a class that it does not cover. */
export interface RecordedState {
  timeOf(type: JavaType): Initialization | undefined;
  initialContents(field: JavaField): readonly Content[] | undefined;
}
