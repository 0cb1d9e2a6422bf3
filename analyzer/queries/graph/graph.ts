/** A directed graph as plain data, for the report page and for every export format. */

export interface GraphNode<Kind extends string = string> {
  readonly id: string;
  readonly label: string;
  readonly kind: Kind;
  /** The name of its JAR, folder or module of the JDK. Empty when it has none. */
  readonly source: string;
  /** Of reachable bytecode. */
  readonly bytes: number;
}

export interface GraphEdge<Kind extends string = string> {
  readonly from: string;
  readonly to: string;
  readonly kind: Kind;
}

/** There is at most one edge from one node to another. */
export interface Graph<Node extends GraphNode = GraphNode, Edge extends GraphEdge = GraphEdge> {
  readonly name: string;
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}
