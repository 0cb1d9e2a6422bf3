/** A flow network on integer nodes, for minimum cuts whose edges each count one. */
export const UNCUTTABLE = 2 ** 30;

export class Network {
  private readonly heads: Int32Array;
  // Edge `e` and its reverse `e ^ 1` are neighbours.
  private readonly nexts: number[] = [];
  private readonly targets: number[] = [];
  private readonly capacities: number[] = [];

  constructor(nodeCount: number) {
    this.heads = new Int32Array(nodeCount).fill(-1);
  }

  connect(from: number, to: number, capacity: number): void {
    this.addEdge(from, to, capacity);
    this.addEdge(to, from, 0);
  }

  /**
   * Tells the nodes on the source's side of the minimum cut that is nearest to the source. Each path to the sink must
   * have an edge that can be cut. Every path adds one to the flow, so there are as many searches as the cut has edges.
   */
  sourceSide(source: number, sink: number): (node: number) => boolean {
    const { heads, nexts, targets, capacities } = this;
    const arrivals = new Int32Array(heads.length);
    const queue = new Int32Array(heads.length);
    const isReached = (node: number): boolean => node === source || arrivals[node] >= 0;
    for (;;) {
      arrivals.fill(-1);
      queue[0] = source;
      for (let at = 0, end = 1; at < end && !isReached(sink); at++) {
        for (let edge = heads[queue[at]]; edge >= 0; edge = nexts[edge]) {
          if (capacities[edge] === 0 || isReached(targets[edge])) continue;
          arrivals[targets[edge]] = edge;
          queue[end++] = targets[edge];
        }
      }
      if (!isReached(sink)) return isReached;
      for (let node = sink; node !== source; node = targets[arrivals[node] ^ 1]) {
        capacities[arrivals[node]]--;
        capacities[arrivals[node] ^ 1]++;
      }
    }
  }

  private addEdge(from: number, to: number, capacity: number): void {
    this.nexts.push(this.heads[from]);
    this.heads[from] = this.targets.push(to) - 1;
    this.capacities.push(capacity);
  }
}
