import type { FunctionComponent, VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { NOTHING_UNREACHABLE } from '../../../model/unreachable.ts';
import type { Evidence, Report } from '../payload.ts';
import { load } from './load.ts';
import { type Page, PageContext } from './page-context.ts';
import { ExplanationPanel } from './parts/explanation.tsx';
import { Header } from './parts/header.tsx';
import { formatRoute, useRoute, type View } from './route.ts';
import { Changes } from './views/changes.tsx';
import { Findings } from './views/findings.tsx';
import { Modules } from './views/modules.tsx';
import { Overview } from './views/overview.tsx';
import { Resources } from './views/resources.tsx';
import { SearchResults } from './views/search-results.tsx';
import { SizeView } from './views/size.tsx';

const COMPONENTS: Readonly<Record<View, FunctionComponent>> = {
  overview: Overview,
  size: SizeView,
  modules: Modules,
  resources: Resources,
  findings: Findings,
  changes: Changes,
};

const NO_EVIDENCE: Evidence = {
  derivations: { facts: [], premises: [], receivers: [], reasons: [], lines: [], reasonTable: [], dispatches: [] },
  misses: NOTHING_UNREACHABLE,
  registrations: [],
};

export function App({ report }: { report: Report }): VNode {
  const [route, replaceRoute] = useRoute();
  const [evidence, setEvidence] = useState(NO_EVIDENCE);
  useEffect(() => void load('evidence').then(setEvidence), []);
  const image = useMemo(() => ({ ...report.image, ...evidence }), [report, evidence]);

  const page: Page = {
    ...report,
    image,
    complete: evidence !== NO_EVIDENCE,
    layer: route.layer ?? report.layer,
    cwd: image.build.workingDirectory,
    route,
    hrefTo: (change) => formatRoute({ ...route, ...change }),
    update: (change) => replaceRoute({ ...route, ...change }),
  };
  const Content = route.search?.trim() ? SearchResults : COMPONENTS[route.view ?? 'overview'];
  return (
    <PageContext.Provider value={page}>
      <div class="page">
        <Header />
        <main key={route.view}>
          <Content />
        </main>
        {route.why && <ExplanationPanel subject={route.why} />}
      </div>
    </PageContext.Provider>
  );
}
