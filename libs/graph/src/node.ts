import type { NodeKind, NodeOf } from '@nearblue/jobs';

/** Something that is stored under a hash of all that made it. */
export type Node<Kind extends NodeKind = NodeKind> = NodeOf<Kind> & { inputs: readonly Node[] };

/** Some nodes and all behind them, once each, and each after its inputs. */
export function withAllInputs(targets: readonly Node[]): Node[] {
  const nodes = new Map<string, Node>();
  const visit = (node: Node) => {
    if (nodes.has(node.key)) return;
    node.inputs.forEach(visit);
    nodes.set(node.key, node);
  };
  targets.forEach(visit);
  return [...nodes.values()];
}

export const isMap = (node: Node) => 'folder' in node;
