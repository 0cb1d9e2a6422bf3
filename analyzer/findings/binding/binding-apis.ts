/**
 * Library knowledge: the methods of frameworks that hand an argument to a mapper, and the handlers whose result goes to
 * one. That way leads through converters in several JARs, where the flow graph cannot tell one object from another.
 */
import { memoized } from '../../../model/collections.ts';
import { annotationsOf } from '../../input/classfile/annotations.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { ModelIndex } from '../../jvm/model-table.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import { Form, type Node } from '../flow/node.ts';
import { flowGraphOf } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import type { Body } from '../values/body.ts';

const inPackage = (home: string, names: string): string => names.replace(/\S+/g, `${home}.$&`);
const spring = (home: string, names: string): string => inPackage(`org.springframework.${home}`, names);
const SERVER_BODIES = 'ServerRequest ServerResponse$BodyBuilder';

const BINDING_METHODS = new ModelIndex<true>({
  [spring('http', 'HttpEntity ResponseEntity RequestEntity')]: { '<init> ok of ofNullable': true },
  [spring('http', 'ResponseEntity$BodyBuilder RequestEntity$BodyBuilder')]: { body: true },
  [spring('web.client', 'RestClient$ResponseSpec RestClient$RequestBodySpec')]: { 'body requiredBody toEntity': true },
  [spring('web.client', 'RestOperations')]: {
    'getForObject getForEntity postForObject postForEntity postForLocation patchForObject put exchange': true,
  },
  [spring('web.reactive.function.client', 'WebClient$ResponseSpec WebClient$RequestBodySpec ClientResponse')]: {
    'body bodyValue bodyToMono bodyToFlux toEntity toEntityList toEntityFlux': true,
  },
  [spring('web.reactive.function.server', SERVER_BODIES)]: { 'body bodyValue bodyToMono bodyToFlux': true },
  [spring('web.servlet.function', SERVER_BODIES)]: { body: true },
  [spring('web.servlet.mvc.method.annotation', 'ResponseBodyEmitter SseEmitter$SseEventBuilder')]: {
    'send data': true,
  },
  [spring('web.servlet', 'ModelAndView')]: { addObject: true },
  [spring('ui', 'Model ModelMap')]: { addAttribute: true },
  [spring('beans', 'BeanUtils BeanWrapperImpl PropertyAccessorFactory')]: {
    '<init> copyProperties instantiateClass forBeanPropertyAccess forDirectFieldAccess': true,
  },
  [spring('boot.context.properties.bind', 'Binder Bindable')]: { 'bind bindOrCreate of listOf setOf mapOf': true },
  [spring('jdbc.core', 'BeanPropertyRowMapper SimplePropertyRowMapper')]: { '<init> newInstance': true },
  [spring('jdbc.core.namedparam', 'BeanPropertySqlParameterSource SimplePropertySqlParameterSource')]: {
    '<init>': true,
  },
  [spring('jdbc.core.simple', 'JdbcClient$StatementSpec')]: { 'query paramSource': true },
  [spring('kafka.core', 'KafkaOperations')]: { 'send sendDefault': true },
  [spring('amqp.core', 'AmqpTemplate')]: { 'convertAndSend convertSendAndReceive': true },
  [spring('messaging.core', 'MessageSendingOperations')]: { convertAndSend: true },
  [inPackage('jakarta.ws.rs', 'core.Response core.Response$ResponseBuilder client.Entity client.SyncInvoker')]: {
    'ok accepted entity json readEntity get post put': true,
  },
  [inPackage('io.vertx.core.json', 'Json JsonObject')]: { 'encode encodePrettily decodeValue mapFrom mapTo': true },
});

const HANDLER_ANNOTATION =
  /^(org\.springframework\.web\.bind\.annotation\.(\w+Mapping|ExceptionHandler)|jakarta\.ws\.rs\.(GET|POST|PUT|PATCH|DELETE))$/;

/** The parameters that say nothing of what they take. */
const CLASS_PARAMETER = /^Ljava\/lang\/(Class|reflect\/Type);$/;
const OBJECT_PARAMETER = /^Ljava\/(lang\/Object|util\/Optional);$|\/(ParameterizedTypeReference|GenericType);$/;

/** A value of the user's code that is bound, and the framework's class that takes it. */
export interface BoundValue {
  readonly api: JavaType;
  readonly node: Node;
  readonly form: Form;
}

export function valuesBoundByFrameworks(inspection: Inspection): BoundValue[] {
  const { build, code, ownership } = inspection;
  const graph = flowGraphOf(inspection);
  const isBinding = memoized(({ owner, name, descriptor }: JavaMethod) =>
    owner.supertypes.some((type) => BINDING_METHODS.find(type.name, name, descriptor)),
  );

  function argumentsIn(body: Body): BoundValue[] {
    return body.calls().flatMap((variable) => {
      const target = body.targetOf(variable);
      if (!target || !isBinding(target)) return [];
      return target.argumentTypes.flatMap((descriptor, index) => {
        const form = formOf(descriptor);
        return form === undefined ? [] : { api: target.owner, node: graph.operand({ body, variable }, index), form };
      });
    });
  }

  function resultOf(body: Body): BoundValue[] {
    const annotations = unlessMalformed(() => annotationsOf(body.method.definition.attributes)) ?? [];
    const name = annotations.find(({ type }) => HANDLER_ANNOTATION.test(type))?.type;
    const api = name === undefined ? undefined : build.hierarchy.find(name);
    return api ? [{ api, node: graph.resultOf(body), form: Form.Instance }] : [];
  }

  return code.bodies
    .filter(({ method }) => ownership.ofType(method.owner) === 'own')
    .flatMap((body) => [...argumentsIn(body), ...resultOf(body)]);
}

function formOf(parameter: string): Form | undefined {
  if (CLASS_PARAMETER.test(parameter)) return Form.Class;
  return OBJECT_PARAMETER.test(parameter) ? Form.Instance : undefined;
}
