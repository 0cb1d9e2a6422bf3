/** All that the page shows follows from the URL's fragment, so that any state can be linked to. */
import { useEffect, useState } from 'preact/hooks';
import { LAYER_POLICIES, type LayerPolicy } from '../../../model/module.ts';

export const VIEWS = ['overview', 'size', 'modules', 'resources', 'findings', 'changes'] as const;
export type View = (typeof VIEWS)[number];

export interface Route {
  readonly view?: View;
  readonly layer?: LayerPolicy;
  /** Draw the JDK's modules one by one. */
  readonly jdk?: boolean;
  /** The names on the way from the root of the treemap. */
  readonly zoom?: readonly string[];
  /** The text in the search box. Its results take the place of the view. */
  readonly search?: string;
  /** The subject that is explained. */
  readonly why?: string;
  readonly full?: boolean;
}

function parseRoute(fragment: string): Route {
  const parameters = new URLSearchParams(fragment.slice(1));
  return {
    view: VIEWS.find((view) => view === parameters.get('view')),
    layer: LAYER_POLICIES.find((policy) => policy === parameters.get('layer')),
    jdk: parameters.has('jdk'),
    zoom: parameters.getAll('zoom'),
    search: parameters.get('search') ?? undefined,
    why: parameters.get('why') ?? undefined,
    full: parameters.has('full'),
  };
}

export function formatRoute(route: Route): string {
  const pairs = Object.entries(route).flatMap(([key, value]) =>
    [value].flat().flatMap((each) => (each ? [[key, String(each)]] : [])),
  );
  return `#${new URLSearchParams(pairs).toString().replaceAll('%3A', ':').replaceAll('%2F', '/')}`;
}

/** The route, and a way to change it that adds no entry to the history. Links add one by themselves. */
export function useRoute(): [Route, (route: Route) => void] {
  const [route, setRoute] = useState(() => parseRoute(location.hash));
  useEffect(() => {
    const follow = (): void => setRoute(parseRoute(location.hash));
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const replace = (next: Route): void => {
    history.replaceState(null, '', formatRoute(next));
    setRoute(next);
  };
  return [route, replace];
}
