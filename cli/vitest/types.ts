import type { LayerPolicy } from '../../model/module.ts';
import type { Rule } from '../../model/rules.ts';

export interface NameOptions {
  /** Lets `.not` pass for a name that is not found. Otherwise that fails, as it is likely a typo. */
  readonly allowEmpty?: boolean;
}

export interface ModuleOptions extends NameOptions {
  /** The rule for the boot layer. By default, `closure`. */
  readonly layer?: LayerPolicy;
}

export interface WholeLayerOptions extends ModuleOptions {
  /** Compares only the modules of the module path, or only those of the JDK. */
  readonly among?: 'application' | 'jdk';
}

/** Each takes an Image, and prints the explanation when it fails. */
export interface ImageMatchers<R = void> {
  /** The module is in the boot layer. */
  toHaveModule(name: string, options?: ModuleOptions): R;
  /** The boot layer has these modules and no others. */
  toHaveLayer(modules: readonly string[], options?: WholeLayerOptions): R;
  /** In the boot layer, one module reads the other. */
  toRead(from: string, to: string, options?: ModuleOptions): R;
  /** By its binary name: `a.B$C`. */
  toReachClass(name: string, options?: NameOptions): R;
  /** `a.B#m` for any overload, or `a.B#m(I)V`. */
  toReachMethod(name: string, options?: NameOptions): R;
  /** `a/b.txt`, or `module:a/b.txt`. */
  toIncludeResource(name: string, options?: NameOptions): R;
  /** The class is registered for reflection; or its field `name`, or its method `name` or `name(I)V`. */
  toRegisterReflection(type: string, member?: string): R;
  toRegisterJni(type: string, member?: string): R;
  toRegisterSerialization(type: string): R;
  /** A proxy with these interfaces, in this order. */
  toRegisterProxy(interfaces: readonly string[]): R;
  /** Any rule of `preimage.json`. */
  toKeepRule(rule: Rule): R;
}
