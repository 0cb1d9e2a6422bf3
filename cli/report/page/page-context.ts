import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Image } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import type { Report } from '../payload.ts';
import type { Route } from './route.ts';

export interface Page extends Omit<Report, 'image' | 'layer'> {
  /** Its derivations, misses and registrations are empty until `complete`. */
  readonly image: Image;
  readonly complete: boolean;
  readonly layer: LayerPolicy;
  /** Paths are shown relative to it. */
  readonly cwd: string;
  readonly route: Route;
  hrefTo(change: Route): string;
  /** Changes the route in place. */
  update(change: Route): void;
}

export const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error('There is no PageContext above this component.');
  return page;
}
