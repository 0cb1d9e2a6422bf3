import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { classOfName } from '../../../../model/names.ts';
import { formatNumber } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { VIEWS, type View } from '../route.ts';
import { SearchBox } from './search-box.tsx';

const TITLES: Readonly<Record<View, string>> = {
  overview: 'Overview',
  size: 'Size',
  modules: 'Modules',
  resources: 'Resources',
  findings: 'Findings',
  changes: 'Changes',
};

export function Header(): VNode {
  const { image, comparison, route, hrefTo } = usePage();
  const program = image.build.entryPoints.map(classOfName).at(0) ?? 'no entry point';
  useEffect(() => {
    document.title = `${program} · preimage`;
  }, [program]);

  const grave = image.findings.filter(({ severity }) => severity !== 'note').length;
  const current = route.search?.trim() ? undefined : (route.view ?? 'overview');
  return (
    <header>
      <h1>
        <span class="muted">preimage</span> {program}
      </h1>
      <SearchBox />
      <ThemeButton />
      <nav aria-label="Views">
        {VIEWS.filter((view) => view !== 'changes' || comparison).map((view) => (
          <a key={view} href={hrefTo({ view, search: '', why: '' })} aria-current={view === current && 'page'}>
            {TITLES[view]}
            {view === 'findings' && grave > 0 && <span class="count">{formatNumber(grave)}</span>}
          </a>
        ))}
      </nav>
    </header>
  );
}

/** The page follows the system's colours until this is pressed. */
function ThemeButton(): VNode {
  const [dark, setDark] = useState(() => matchMedia('(prefers-color-scheme: dark)').matches);
  const toggle = (): void => {
    document.documentElement.dataset.theme = dark ? 'light' : 'dark';
    setDark(!dark);
  };
  return (
    <button type="button" onClick={toggle}>
      {dark ? 'Light' : 'Dark'}
    </button>
  );
}
