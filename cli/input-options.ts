/** The options that say what a command is to read. */

export interface BuildOptions {
  readonly project?: string;
  readonly metadataRepository?: string;
  readonly graalvm?: string;
  readonly verbose?: boolean;
}

export interface ImageOptions extends BuildOptions {
  readonly from?: string;
  readonly jdk?: string;
  readonly cache: boolean;
  /** Set by `diff`, for each of the two sets that it adds to one program. */
  readonly metadataSet?: string;
}
