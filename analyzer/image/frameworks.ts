/** The frameworks that process an application for Native Image before its build, and write the metadata for it. */

export interface Framework {
  readonly name: string;
  /** The names of the classes that it generates among the application's. */
  readonly generates: RegExp;
  /** The names of the JARs whose needs that processing covers. */
  readonly covers: RegExp;
}

const FRAMEWORKS: readonly Framework[] = [
  {
    name: 'Spring',
    generates:
      /__(BeanDefinitions|BeanFactoryRegistrations|ApplicationContextInitializer|Autowiring|ResourceAutowiring|PersistenceInjection|AotRepository|Accessor_|Instantiator_)|\$\$SpringCGLIB\$\$/,
    // In an image, Spring does not let Hibernate generate classes with Byte Buddy.
    covers: /^(spring|tomcat|micrometer|jakarta|byte-buddy)[-.]/,
  },
  { name: 'Micronaut', generates: /(^|\.)\$\w.*\$(Definition|Introspection)/, covers: /^micronaut-/ },
  {
    name: 'Quarkus',
    generates: /^io\.quarkus\.|_(Bean|ClientProxy|Subclass|ArcAnnotationLiteral)$|\$quarkus|\$\$CMImpl$/,
    covers: /^(modified-)?(io\.(quarkus|smallrye|vertx|netty)|org\.(jboss|wildfly|eclipse\.microprofile)|jakarta)\./,
  },
];

export function isGeneratedAheadOfTime(className: string): boolean {
  return FRAMEWORKS.some(({ generates }) => generates.test(className));
}

/** Those that have generated some of these classes of the application. */
export function frameworksOf(classNames: readonly string[]): Framework[] {
  return FRAMEWORKS.filter(({ generates }) => classNames.some((name) => generates.test(name)));
}
