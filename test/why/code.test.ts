import { beforeAll, describe, expect, test } from 'vitest';
import { resolveSubject } from '../../analyzer/queries/subjects/resolve.ts';
import { why } from '../../analyzer/queries/why.ts';
import { decodeImage, encodeImage } from '../../analyzer/store/image-document.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import type { BuiltCase } from '../support/cases.ts';
import { analyzeFixed, buildOwnCase, gistOf, textOf } from './support.ts';

let shop: BuiltCase;
let image: Image;

// Every answer comes from a saved Image, which has no JAR at hand.
beforeAll(async () => {
  shop = await buildOwnCase('shop');
  image = decodeImage(Buffer.concat(encodeImage(await analyzeCase(shop))), 'shop.json');
});

describe('why in', () => {
  test('a virtual call shows the call and where its receiver was made', () => {
    expect(textOf(image, 'Card#pay')).toMatchInlineSnapshot(`
      "
      Method shop.Card#pay() is in the image, from classes/.

      It is reachable:
        entry point  shop.Main#main(String[])    Main.java:10 in classes/
              calls  store.Till#settle(Payment)  Till.java:5 in store.jar
              calls  shop.Card#pay()             classes/
                       on the Card made in Main#choose (Main.java:31)
      "
    `);
  });

  test('a provider follows from its service, with the line that names it', () => {
    expect(textOf(image, 'Seasonal')).toMatchInlineSnapshot(`
      "
      Class store.Seasonal is in the image, from store.jar.

      It is instantiated:
        entry point  shop.Main#main(String[])       Main.java:11 in classes/
               uses  class store.Discount           store.jar
        provided by  an instance of store.Seasonal  store.jar
                       out/jars/store.jar!/META-INF/services/store.Discount:1

      It is registered for reflection.
      "
    `);
  });

  test('a chain may start at a line of metadata', () => {
    expect(textOf(image, 'Plugin')).toMatchInlineSnapshot(`
      "
      Class shop.Plugin is in the image, from classes/.

      It is instantiated:
        metadata adds  an instance of shop.Plugin  classes/
                         out/classes/META-INF/native-image/shop/reachability-metadata.json:3:5

      It is registered for reflection.
      "
    `);
  });

  test('a module, a package, a JAR and a resource lead to their nearest part', () => {
    const subjects = ['java.desktop', 'package:store', 'jar:store', 'mail/welcome.txt'];
    expect(subjects.map((subject) => textOf(image, subject)).join('')).toMatchInlineSnapshot(`
      "
      Module java.desktop is in the boot layer, from the JDK.

      7 of its classes are reachable. The nearest:
        entry point  shop.Main#main(String[])        Main.java:18 in classes/
              calls  shop.Receipt#print()            Receipt.java:6 in classes/
              calls  shop.Printer#feed()             Receipt.java:17 in classes/
              calls  shop.Fonts#load()               Receipt.java:23 in classes/
            creates  an instance of java.awt.Insets  java.desktop

      Package store is in the image.

      4 of its classes are reachable. The nearest:
        entry point  shop.Main#main(String[])    Main.java:10 in classes/
              calls  store.Till#settle(Payment)  store.jar

      store.jar contributes to the image.

      4 of its classes are reachable. The nearest:
        entry point  shop.Main#main(String[])    Main.java:10 in classes/
              calls  store.Till#settle(Payment)  store.jar

      One of its resources is included:
        entry point  shop.Main#main(String[])                   Main.java:11 in classes/
               uses  class store.Discount                       store.jar
        provided by  resource META-INF/services/store.Discount  store.jar
                       it lists the providers of store.Discount
                       out/jars/store.jar!/META-INF/services/store.Discount:1

      Resource mail/welcome.txt is in the image, from classes/.

      It is included:
        option adds  resource mail/welcome.txt  classes/
                       -H:IncludeResources=mail/.*
      "
    `);
  });

  test("a call back from the JDK starts in the user's code, and names the receiver", () => {
    expect(textOf(image, 'Sorter#compare(Object, Object)')).toMatch(
      /entry point {2}shop.Main#main.*on the Sorter made in Main#sort/s,
    );
  });

  test('only what an empty program holds is said to be in every image', () => {
    const isBaseImage = (subject: string) => why(image, subject).reasons.some(({ id }) => id === 'floor');
    expect(['java.lang.Thread', 'java.awt.Insets', 'Seasonal'].map(isBaseImage)).toEqual([true, false, false]);
  });
});

const OUT =
  `Tracing TraceFile Audit Redemption Expert Apology Invariants Recovery Fallback Archive Lonely Strict fraud.Check
  Voucher#pay Gift#pay Payment#pay Main#retired Export Export#<init> Courier Coupon shop.Labels_fr module:coupons ledger
  jar:store-old package:ledger Labels_de.properties terms.txt draft.txt cart.png orders.xsl rates.csv notes.md
  META-INF/services/store.Shipping resource:missing.txt Laser Scanner#calibrate Target_Scanner
  Prices#<clinit> Tariff#base ledger.Extra`.split(/\s+/);

describe('why out', () => {
  test('each way of staying out is told apart', () => {
    expect(Object.fromEntries(OUT.map((subject) => [subject, gistOf(why(image, subject))]))).toMatchSnapshot();
  });

  test('dead code is shown with the way to it, and the fix', () => {
    expect(textOf(image, 'TraceFile')).toMatchInlineSnapshot(`
      "
      Class shop.TraceFile is not in the image, though it is in classes/.

      It is referenced by shop.Tracing, which is out too.

      That class is referenced by shop.Main#log(boolean) at Main.java:36, in dead code: \`verbose\` is always false:
        entry point  shop.Main#main(String[])  Main.java:13 in classes/
              calls  shop.Main#log(boolean)    Main.java:36 in classes/

      Fix: If it is loaded by name, register it for reflection:
        in META-INF/native-image/reachability-metadata.json:
        {"reflection":[{"type":"shop.TraceFile"}]}
      "
    `);
  });

  // The fixes of one round are for unrelated subjects, so they can share an analysis.
  test.for([0, 1])('fix number %i of each subject brings it in', async (round) => {
    const fixable = OUT.map((subject) => why(image, subject)).filter(({ subject, fixes }) => {
      const isLeftOut = NEED_EDITS.includes(subject.name) || (round === 0 && SHARE_A_FIX.includes(subject.name));
      return fixes.length > round && !isLeftOut;
    });
    const fixed = await analyzeFixed(
      shop,
      fixable.map(({ fixes }) => fixes[round]),
    );
    expect(fixable.length).toBeGreaterThan(round === 0 ? 20 : 2);
    expect(fixable.filter(({ subject }) => why(fixed, subject).status !== 'in')).toEqual([]);
  });

  test('the fixes that another would have covered for work alone', async () => {
    const fixable = OUT.map((subject) => why(image, subject)).filter(({ subject }) =>
      SHARE_A_FIX.includes(subject.name),
    );
    const fixed = await analyzeFixed(
      shop,
      fixable.map(({ fixes }) => fixes[0]),
    );
    expect(fixable.map(({ subject }) => why(fixed, subject).status)).toEqual(['in', 'in', 'in', 'in', 'in']);
  });
});

/** Their fixes are sentences, which `edits.test.ts` carries out. */
const NEED_EDITS = ['shop.Strict', 'fraud.Check', 'ledger.Extra'];
const SHARE_A_FIX = ['shop.Export', 'coupons', 'ledger', 'META-INF/services/store.Shipping'];

test('an answer of "out" owns up to a Feature that is not run', () => {
  const gaps = [{ id: 'feature-not-modelled', severity: 'warning', message: 'a.Feature' }] as const;
  const lastIds = ['Lonely', 'Card'].map((subject) => why({ ...image, gaps }, subject).reasons.at(-1)?.id);
  expect(lastIds).toEqual(['gap', 'instantiated']);
});

describe('subjects', () => {
  test.for([
    ['shop.Card', 'class:shop.Card'],
    ['class:shop/Card.class', 'class:shop.Card'],
    ['java.util.Map.Entry', 'class:java.util.Map$Entry'],
    ['Main.java', 'class:shop.Main'],
    ['String', 'class:java.lang.String'],
    ['Main::log', 'method:shop.Main#log'],
    ['shop.Main.log', 'method:shop.Main#log'],
    ['method:Main#main(String...)', 'method:shop.Main#main([Ljava/lang/String;)V'],
    ['shop.Main#mode(I)V', 'method:shop.Main#mode(I)V'],
    ['ledger', 'module:ledger'],
    ['package:shop.*', 'package:shop'],
    ['/notes.md', 'resource:notes.md'],
    ['resource:ledger:ledger/rates.csv', 'resource:ledger:ledger/rates.csv'],
    ['jar:out/jars/store.jar', 'jar:store.jar'],
    ['store-old.jar', 'jar:store-old.jar'],
    ['com.example:store', 'jar:store.jar'],
  ])('%s means %s', ([text, meant]) => {
    expect(resolveSubject(image, text).map(({ kind, name }) => `${kind}:${name}`)).toEqual([meant]);
  });

  test.for([
    ['module:ledgre', 'module:ledger'],
    ['shop.Vuocher', 'class:shop.Voucher'],
    ['class:store.Lonely', 'class:shop.Lonely'],
    ['Main#mian', 'method:shop.Main#main'],
    ['Mian#main', 'method:shop.Main#main'],
    ['class:ledger', 'module:ledger'],
    ['Card#notifyAll', 'method:java.lang.Object#notifyAll()'],
  ])('%s is unknown, and may mean %s', ([text, meant]) => {
    const { status, suggestions } = why(image, text);
    expect([status, suggestions.map(({ kind, name }) => `${kind}:${name}`)[0]]).toEqual(['unknown', meant]);
  });

  test.for(['System.out', 'System#out', 'Prices.BASE'])('%s is told to be no method, and perhaps a field', (text) => {
    const { summary, reasons } = why(image, text);
    expect([summary, reasons.map(({ id }) => id)]).toEqual([
      expect.stringContaining('declares no method'),
      ['no-fields'],
    ]);
  });

  test('a method that only a shadowed copy has', () => {
    expect(textOf(image, 'Till#open')).toContain(
      'The copy of store.Till in store-old.jar is shadowed by the one in store.jar',
    );
  });

  test.for(['', ':', '#', 'class:', 'method:', 'method:#(', 'a#b(((', 'Main#log(L', 'jar:', 'resource::', '__proto__'])(
    'the subject "%s" is unknown',
    (text) => expect(why(image, text).status).toBe('unknown'),
  );
});
