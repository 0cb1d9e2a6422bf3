import type { FeatureModel } from '../plugins/features/feature-model.ts';

/** OkHttp's Feature adds the list of public suffixes. The releases that moved this to their metadata no longer have the file. */
export const okHttpFeature: FeatureModel = ({ build: { program }, registries: { resources }, reason }) => ({
  start() {
    const name = 'okhttp3/internal/publicsuffix/publicsuffixes.gz';
    const source = program.sourceOf('okhttp3.OkHttpClient');
    if (source?.container.has(name)) resources.add(name, source.module, { reason });
    return undefined;
  },
});
