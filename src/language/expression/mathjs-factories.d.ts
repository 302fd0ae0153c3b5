import "mathjs";

// mathjs exports these factories, but gives them no types.
declare module "mathjs" {
  type Factory = (dependencies: Record<string, unknown>) => unknown;
  export const createBigNumberClass: (dependencies: object) => new (value: string | number | BigNumber) => BigNumber;
  export const createParse: (dependencies: Record<string, unknown>) => (source: string) => MathNode;
  export const createNode: Factory;
  export const createConstantNode: Factory;
  export const createFunctionNode: Factory;
  export const createOperatorNode: Factory;
  export const createParenthesisNode: Factory;
  export const createRelationalNode: Factory;
  export const createSymbolNode: Factory;
}
