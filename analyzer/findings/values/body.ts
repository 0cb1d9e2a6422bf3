/** A method's IR with its references resolved, and with the part of it that control reaches. */
import { type LambdaSite, lambdaSiteAt } from '../../ir/call-sites.ts';
import { isInvoke, Op } from '../../ir/instructions.ts';
import type { Block, MethodIR, Value as Variable } from '../../ir/method-ir.ts';
import { CallLink, type Links } from '../../jvm/links.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import { JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';

/** An SSA value, and the instruction that defines it. Here a "value" is what a variable holds at run time. */
export type { Variable };

export interface Instruction {
  readonly body: Body;
  readonly variable: Variable;
}

export interface Lambda extends LambdaSite {
  /** The interface method. */
  readonly implemented: JavaMethod;
  /** The method that has the code. It takes the captured values first. */
  readonly target: JavaMethod;
}

type Ranges = readonly { readonly start: number; readonly end: number }[];

export class Body {
  private users: Variable[][] | undefined = undefined;

  /** Without `live`, all of the code counts. */
  constructor(
    readonly method: JavaMethod,
    readonly ir: MethodIR,
    private readonly links: Links,
    private readonly live: Ranges | undefined,
  ) {}

  get id(): number {
    return this.method.id;
  }

  isLive(variable: Variable): boolean {
    const op = this.ir.op(variable);
    return op === Op.Phi || op === Op.Parameter || this.reaches(this.ir.bci(variable));
  }

  isLiveBlock(block: Block): boolean {
    const start = this.ir.startBci(block);
    return start === this.ir.endBci(block) || this.reaches(start);
  }

  /** The operands of a phi that come from live blocks. */
  inputsOf(phi: Variable): Variable[] {
    const predecessors = this.ir.predecessors(this.ir.blockOf(phi));
    return this.ir.operands(phi).filter((_, index) => this.isLiveBlock(predecessors[index]));
  }

  /** The live instructions that have a variable, or a cast of it, as an operand. */
  usersOf(variable: Variable): Variable[] {
    this.users ??= this.indexUsers();
    return this.users[this.uncast(variable)] ?? [];
  }

  uncast(variable: Variable): Variable {
    let inner = variable;
    while (this.ir.op(inner) === Op.Cast) inner = this.ir.operand(inner, 0);
    return inner;
  }

  /** The live instructions with this op. */
  all(op: Op): Variable[] {
    const found: Variable[] = [];
    for (let each = 0; each < this.ir.valueCount; each++)
      if (this.ir.op(each) === op && this.isLive(each)) found.push(each);
    return found;
  }

  /** The live calls. */
  calls(): Variable[] {
    return [Op.InvokeStatic, Op.InvokeSpecial, Op.InvokeVirtual].flatMap((op) => this.all(op));
  }

  /** The method that a call names. Undefined for any other instruction, and where the method is missing. */
  targetOf(variable: Variable): JavaMethod | undefined {
    const link = isInvoke(this.ir.op(variable)) ? this.links.call(this.ir.immediate(variable)) : undefined;
    return link instanceof CallLink ? link.method : undefined;
  }

  fieldOf(access: Variable): JavaField | undefined {
    const field = this.links.field(this.ir.immediate(access));
    return field instanceof JavaField ? field : undefined;
  }

  /** The class of a literal, an allocation, a cast or a type test. */
  classOf(variable: Variable): JavaType | undefined {
    const type = this.links.type(this.ir.immediate(variable));
    return type instanceof JavaType ? type : undefined;
  }

  lambdaOf(variable: Variable): Lambda | undefined {
    const site = lambdaSiteAt(this.ir.code.context, this.ir.immediate(variable));
    const link = this.links.call(site.implementation.member);
    const functional = this.links.hierarchy.find(site.interfaces[0]);
    const implemented = functional && resolveMethod(functional, site.methodName, site.descriptors[0]);
    return implemented && link instanceof CallLink ? { ...site, implemented, target: link.method } : undefined;
  }

  /** The static type, where the instruction itself has one. */
  declaredTypeOf(variable: Variable): JavaType | undefined {
    const { ir, method } = this;
    const find = (descriptor: string | undefined): JavaType | undefined =>
      descriptor === undefined ? undefined : this.links.hierarchy.findByDescriptor(descriptor);
    switch (ir.op(variable)) {
      case Op.Parameter: {
        const index = ir.immediate(variable) - (method.isStatic ? 0 : 1);
        return index < 0 ? method.owner : find(method.parts[index]);
      }
      case Op.String:
      case Op.Concat:
        return find('Ljava/lang/String;');
      case Op.New:
      case Op.Cast:
        return this.classOf(variable);
      case Op.GetField:
      case Op.GetStatic:
        return find(this.fieldOf(variable)?.descriptor);
      default:
        return find(this.targetOf(variable)?.parts.at(-1));
    }
  }

  private reaches(bci: number): boolean {
    if (!this.live) return true;
    for (const { start, end } of this.live) if (bci < end) return bci >= start;
    return false;
  }

  private indexUsers(): Variable[][] {
    const { ir } = this;
    const users: Variable[][] = [];
    for (let user = 0; user < ir.valueCount; user++) {
      if (!this.isLive(user)) continue;
      for (const operand of ir.operands(user)) {
        const used = this.uncast(operand);
        users[used] ??= [];
        if (users[used].at(-1) !== user) users[used].push(user);
      }
    }
    return users;
  }
}
