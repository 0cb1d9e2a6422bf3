/** Configuration classes and their `@Bean` methods, as Spring's ahead-of-time processing sees them. */
import type { Finding } from '../../../model/finding.ts';
import { simpleNameOf } from '../../../model/names.ts';
import { listed } from '../../../model/wording.ts';
import { type Annotation, annotationsOf } from '../../input/classfile/annotations.ts';
import type { Attributes } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { locate, placeOfClass } from '../sites.ts';
import { Instance } from '../values/value.ts';
import { isAotProcessed } from './processing.ts';

const BEAN = 'org.springframework.context.annotation.Bean';
const CONFIGURATION = 'org.springframework.context.annotation.Configuration';
/** What the processing finds by looking at a bean's declared type. */
const CALLBACK =
  /^(org\.springframework\.beans\.factory\.annotation\.(Autowired|Value)|(jakarta|javax)\.(inject\.Inject|annotation\.(Resource|PostConstruct|PreDestroy)))$/;

function annotationsOn({ definition }: { readonly definition: { readonly attributes?: Attributes } }): Annotation[] {
  return unlessMalformed(() => annotationsOf(definition.attributes)) ?? [];
}

function beanMethodsOf(type: JavaType): JavaMethod[] {
  return type.methods.filter((method) => annotationsOn(method).some((annotation) => annotation.type === BEAN));
}

function springClasses({ build, ownClasses }: Inspection): readonly JavaType[] {
  return build.program.sourceOf(BEAN) ? ownClasses : [];
}

export const missingConfigurationProxies: Rule = (inspection) => {
  const { build } = inspection;
  const classes = springClasses(inspection);
  if (classes.length === 0 || !isAotProcessed(inspection)) return [];
  return classes
    .filter((type) => type.isConcrete && proxiesBeanMethods(inspection, type, new Set()))
    .filter(({ supertypes }) => supertypes.flatMap(beanMethodsOf).some(({ isStatic }) => !isStatic))
    .filter(({ name }) => !build.program.sourceOf(`${name}$$SpringCGLIB$$0`))
    .map(
      (type): Finding => ({
        id: 'spring-missing-proxy',
        severity: 'warning',
        subject: type.name,
        message: `The @Configuration ${type.name} needs a CGLIB proxy, which the paths do not hold and an image cannot generate.`,
        fix: 'Run the ahead-of-time processing again and put its classes on the path, or write @Configuration(proxyBeanMethods = false).',
        place: placeOfClass(build, type),
        premise: { kind: 'class', name: type.name },
      }),
    );
};

/** `@SpringBootApplication` and its kin are `@Configuration` by their own annotations, and hand the attribute on. */
function proxiesBeanMethods(inspection: Inspection, type: JavaType, seen: Set<JavaType>): boolean {
  seen.add(type);
  return annotationsOn(type).some(({ type: name, elements }) => {
    const attribute = elements.get('proxyBeanMethods');
    if (attribute?.kind === 'literal' && attribute.value === 0) return false;
    const annotationType = inspection.build.hierarchy.find(name);
    return (
      name === CONFIGURATION ||
      (annotationType && !seen.has(annotationType) && proxiesBeanMethods(inspection, annotationType, seen))
    );
  });
}

export const hiddenBeanTypes: Rule = (inspection) =>
  springClasses(inspection)
    .flatMap(beanMethodsOf)
    .flatMap((method) => {
      const declared = inspection.build.hierarchy.find(method.signature.returns);
      const made = inspection.tracer.resultsOf(method).filter((value) => value instanceof Instance);
      return declared ? made.flatMap(({ type }) => hiddenBy(inspection, method, declared, type)) : [];
    });

function hiddenBy({ build }: Inspection, method: JavaMethod, declared: JavaType, actual: JavaType): Finding[] {
  const hidden = actual.supertypes
    .filter((owner) => !declared.isSubtypeOf(owner))
    // A bean that its method constructs has no use for an annotated constructor.
    .flatMap((owner) => [...owner.fields, ...owner.methods.filter(({ name }) => name !== '<init>')])
    .flatMap((member) =>
      annotationsOn(member)
        .filter(({ type }) => CALLBACK.test(type))
        .map(({ type }) => `@${simpleNameOf(type)} ${member.name}`),
    );
  if (hidden.length === 0) return [];
  return [
    {
      id: 'spring-hidden-bean-type',
      severity: 'warning',
      subject: `${method}`,
      message: `The @Bean method ${method.name} is declared to return ${declared.name}, so in an image Spring will miss ${listed(hidden)} of ${actual.name}.`,
      fix: `Declare it to return ${actual.name}.`,
      ...locate(build, { method, bci: 0 }),
    },
  ];
}
