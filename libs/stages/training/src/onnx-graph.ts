// Builds an ONNX graph from expressions. Each function adds nodes, and gives the name of their result.
import { constant, matrix, proto } from './onnx';

/** A number, or a row of them, stands for a float32 constant. */
export type Operand = string | number | readonly number[];

export function openGraph() {
  const { AttributeProto, ModelProto, TensorProto } = proto();
  const [node, initializer] = [[], []] as object[][];
  const fresh = (kind: string) => `${kind}_${node.length + initializer.length}`;

  function table(values: readonly number[], dims: number[]): string {
    const name = fresh('constant');
    initializer.push(constant(name, dims, Float32Array.from(values)));
    return name;
  }

  function integers(...values: number[]): string {
    const name = fresh('integers');
    const rawData = new Uint8Array(BigInt64Array.from(values, BigInt).buffer);
    initializer.push({
      name,
      dims: [values.length],
      dataType: TensorProto.DataType.INT64,
      rawData,
    });
    return name;
  }

  const nameOf = (operand: Operand) =>
    typeof operand === 'string'
      ? operand
      : table([operand].flat(), typeof operand === 'number' ? [] : [operand.length]);

  function apply(
    opType: string,
    operands: Operand[],
    settings: Record<string, number> = {},
    as?: string,
  ): string {
    const input = operands.map(nameOf);
    const attribute = Object.entries(settings).map(([name, i]) => ({
      name,
      i,
      type: AttributeProto.AttributeType.INT,
    }));
    const output = as ?? fresh(opType.toLowerCase());
    node.push({ opType, input, output: [output], attribute });
    return output;
  }

  const op = (opType: string, ...operands: Operand[]) => apply(opType, operands);
  const asFloat = (truths: string) => apply('Cast', [truths], { to: TensorProto.DataType.FLOAT });
  const sumOf = (values: string) => op('ReduceSum', values, integers(1));
  return {
    ...{ op, apply, table, integers, asFloat, sumOf },
    columns: (values: string, ...places: number[]) =>
      apply('Gather', [values, integers(...places)], { axis: 1 }),
    sideBySide: (...parts: string[]) => apply('Concat', parts, { axis: 1 }),
    /** Whether any of a row's truths holds. */
    any: (truths: string) => op('Greater', sumOf(asFloat(truths)), 0),

    /** Runs a stored network on some features. */
    network(onnx: Uint8Array, features: string): string {
      const [{ graph }, prefix] = [ModelProto.decode(onnx), fresh('network')];
      const renamed = (name?: string | null) =>
        name === graph?.input?.[0].name ? features : `${prefix}/${name ?? ''}`;
      for (const one of graph?.initializer ?? [])
        initializer.push(Object.assign(one, { name: renamed(one.name) }));
      for (const one of graph?.node ?? [])
        node.push(
          Object.assign(one, { input: one.input?.map(renamed), output: one.output?.map(renamed) }),
        );
      return renamed(graph?.output?.[0].name);
    },

    /** Each output is a column, and becomes a vector. That named `flags` is of integers. */
    encode(
      input: [name: string, columns: number],
      outputs: Record<string, string>,
      about: Record<string, string>,
    ) {
      const output = Object.entries(outputs).map(([name, column]) => {
        const elemType = TensorProto.DataType[name === 'flags' ? 'UINT16' : 'FLOAT'];
        apply('Cast', [op('Squeeze', column, integers(1))], { to: elemType }, name);
        return { name, type: { tensorType: { elemType, shape: { dim: [{ dimParam: 'rows' }] } } } };
      });
      return ModelProto.encode({
        ...{ irVersion: 8, opsetImport: [{ version: 13 }], producerName: 'nearblue' },
        metadataProps: Object.entries(about).map(([key, value]) => ({ key, value })),
        graph: { name: 'nearblue', input: [matrix(...input)], output, node, initializer },
      }).finish();
    },
  };
}

export type Graph = ReturnType<typeof openGraph>;
