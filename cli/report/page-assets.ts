/** The page's script and style. The build puts their text in place of this module, so that users need no bundler. */
import { bundlePage } from './bundle-page.ts';

export default await bundlePage();
