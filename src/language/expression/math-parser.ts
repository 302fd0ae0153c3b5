/// <reference path="./mathjs-factories.d.ts" />
import type { BigNumber, MathNode } from "mathjs";
import {
  createBigNumberClass,
  createConstantNode,
  createFunctionNode,
  createNode,
  createOperatorNode,
  createParenthesisNode,
  createParse,
  createRelationalNode,
  createSymbolNode,
} from "mathjs";

/** mathjs's decimal class is decimal.js. */
export type Decimal = BigNumber;
export type DecimalClass = new (value: string | number | Decimal) => Decimal;

export function decimalClass(precision: number): DecimalClass {
  return createBigNumberClass({ config: { precision } });
}

class Refused {
  constructor() {
    throw new Error("it is not plain arithmetic");
  }
}

/**
 * mathjs's parser, put together from its factories with only the nodes that arithmetic needs.
 * The ready-made one brings matrices, units and complex numbers, and is several times slower to load.
 */
export function createParser(number: (digits: string) => Decimal): (source: string) => MathNode {
  const Node = createNode({ mathWithTransform: {} });
  const SymbolNode = createSymbolNode({ math: {}, Node });
  const refused = "Accessor Array Assignment Block Conditional FunctionAssignment Index Object Range".split(" ");
  const dispatch = (_: string, signatures: Record<string, unknown>): unknown => signatures.string;
  return createParse({
    ...Object.fromEntries(refused.map((name) => [`${name}Node`, Refused])),
    typed: Object.assign(dispatch, { addConversion: (): void => {} }),
    config: { number: "BigNumber" },
    numeric: number,
    SymbolNode,
    ConstantNode: createConstantNode({ Node, isBounded: (): boolean => true }),
    FunctionNode: createFunctionNode({ math: {}, Node, SymbolNode }),
    OperatorNode: createOperatorNode({ Node }),
    ParenthesisNode: createParenthesisNode({ Node }),
    RelationalNode: createRelationalNode({ Node }),
  });
}
