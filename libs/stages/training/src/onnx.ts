// Dense networks as one ONNX graph: `features` in, and their results side by side as `outputs`.
import { createRequire } from 'node:module';
import type OnnxProto from 'onnx-proto';
import { layersOf, type Dense } from './dense';

/** It loads on first use, since only training needs it. */
export const proto = () => (createRequire(import.meta.url)('onnx-proto') as typeof OnnxProto).onnx;
const float = () => proto().TensorProto.DataType.FLOAT;

export const matrix = (name: string, columns: number) => ({
  name,
  type: {
    tensorType: {
      elemType: float(),
      shape: { dim: [{ dimParam: 'rows' }, { dimValue: columns }] },
    },
  },
});

export const constant = (name: string, dims: number[], values: Float32Array) => ({
  name,
  dims,
  dataType: float(),
  rawData: new Uint8Array(values.slice().buffer),
});

function branchOf(network: Dense, branch: number) {
  const layers = layersOf(network);
  const opType = network.activation ? 'Sigmoid' : 'Relu';
  const unit = opType.toLowerCase();
  const named = (what: string, layer: number) => `${what}_${branch}_${layer}`;
  return {
    output: named('dense', layers.length - 1),
    units: layers[layers.length - 1].units,
    initializer: layers.flatMap(({ inputs, units, kernel, bias }, i) => [
      constant(named('kernel', i), [inputs, units], kernel),
      constant(named('bias', i), [units], bias),
    ]),
    node: layers.flatMap((_, i) => [
      ...(i === 0 ? [] : [{ opType, input: [named('dense', i - 1)], output: [named(unit, i)] }]),
      {
        opType: 'Gemm',
        input: [i === 0 ? 'features' : named(unit, i), named('kernel', i), named('bias', i)],
        output: [named('dense', i)],
      },
    ]),
  };
}

export function toOnnx(networks: readonly Dense[], description: string): Uint8Array {
  const branches = networks.map(branchOf);
  const concat = {
    opType: 'Concat',
    input: branches.map(({ output }) => output),
    output: ['outputs'],
    attribute: [{ name: 'axis', type: proto().AttributeProto.AttributeType.INT, i: 1 }],
  };
  const graph = {
    name: 'network',
    input: [matrix('features', networks[0].widths[0])],
    output: [
      matrix(
        'outputs',
        branches.reduce((sum, { units }) => sum + units, 0),
      ),
    ],
    initializer: branches.flatMap(({ initializer }) => initializer),
    node: [...branches.flatMap(({ node }) => node), concat],
  };
  const header = { irVersion: 8, opsetImport: [{ version: 13 }], producerName: 'nearblue' };
  return proto()
    .ModelProto.encode({ ...header, docString: description, graph })
    .finish();
}

/** The networks of a file that nearblue wrote, in any format version. */
export function networksIn(onnx: Uint8Array): Dense[] {
  const networks: { widths: number[]; parts: Uint8Array[] }[] = [];
  for (const { name, dims, rawData } of proto().ModelProto.decode(onnx).graph?.initializer ?? []) {
    const [inputs, units] = (dims ?? []).map(Number);
    if (/^kernel.*_0$/.test(name ?? '')) networks.push({ widths: [inputs], parts: [] });
    const { widths, parts } = networks[networks.length - 1];
    if (name?.startsWith('kernel')) widths.push(units);
    if (rawData) parts.push(rawData);
  }
  return networks.map(({ widths, parts }) => ({
    widths,
    weights: new Float32Array(new Uint8Array(Buffer.concat(parts)).buffer),
  }));
}
