import type { FeatureModel } from '../plugins/features/features.ts';

/** It adds the list of public suffixes. The releases that moved this to their metadata no longer have the file. */
export const okHttpFeature: FeatureModel = ({ program }, { resources }, reason) => ({
  start() {
    const name = 'okhttp3/internal/publicsuffix/publicsuffixes.gz';
    const source = program.sourceOf('okhttp3.OkHttpClient');
    if (source?.container.has(name)) resources.add(name, source.module, { reason });
    return undefined;
  },
});
