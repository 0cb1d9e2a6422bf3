import type { ModuleFact } from '../../../model/module.ts';

/** A JDK fixes the class loader of each of its modules when it is built. These are checked against 17 and 25. */
const BOOT_MODULES = new Set(
  `java.base java.datatransfer java.desktop java.instrument java.logging java.management java.management.rmi java.naming
  java.prefs java.rmi java.security.sasl java.xml jdk.incubator.concurrent jdk.incubator.foreign jdk.incubator.vector
  jdk.internal.vm.ci jdk.jfr jdk.management jdk.management.agent jdk.management.jfr jdk.naming.rmi jdk.net
  jdk.nio.mapmode jdk.sctp jdk.unsupported`.split(/\s+/),
);
const PLATFORM_MODULES = new Set(
  `java.compiler java.net.http java.scripting java.se java.security.jgss java.smartcardio java.sql java.sql.rowset
  java.transaction.xa java.xml.crypto jdk.accessibility jdk.aot jdk.charsets jdk.crypto.cryptoki
  jdk.crypto.mscapi jdk.dynalink jdk.graal.compiler jdk.graal.compiler.management jdk.httpserver
  jdk.internal.vm.compiler jdk.internal.vm.compiler.management jdk.jsobject jdk.localedata jdk.naming.dns
  jdk.scripting.nashorn jdk.security.auth jdk.security.jgss jdk.xml.dom jdk.zipfs`.split(/\s+/),
);

export function loaderOfJdkModule(name: string, feature: number): ModuleFact['loader'] {
  // It has been empty since its provider moved to java.base.
  if (name === 'jdk.crypto.ec') return feature < 22 ? 'platform' : 'application';
  if (BOOT_MODULES.has(name)) return 'boot';
  return PLATFORM_MODULES.has(name) ? 'platform' : 'application';
}
