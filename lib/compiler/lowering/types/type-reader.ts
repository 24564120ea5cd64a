import ts from 'typescript';
import { isBuiltIn } from '../../frontend/host';
import { findAll, nameOf } from '../../frontend/syntax';
import { refuse } from '../../refuse';
import {
  BOOLEAN,
  commonType,
  NEVER,
  NULL,
  NUMBER,
  STRING,
  UNDEFINED,
  VOID,
  type ValueType,
} from './value-type';

const PRIMITIVES: [ts.TypeFlags, ValueType][] = [
  [ts.TypeFlags.NumberLike, NUMBER],
  [ts.TypeFlags.BooleanLike, BOOLEAN],
  [ts.TypeFlags.StringLike, STRING],
  [ts.TypeFlags.Null, NULL],
  [ts.TypeFlags.Undefined, UNDEFINED],
];

const UNSUPPORTED: [ts.TypeFlags, string][] = [
  [
    ts.TypeFlags.Any | ts.TypeFlags.Unknown,
    'state the exact type, as in ": number" or "new Array<number>(n)"',
  ],
  [ts.TypeFlags.Void, 'only a result can be void: use null for what is missing'],
  [ts.TypeFlags.Never, 'only a result can be never: state the type that the value has'],
  [ts.TypeFlags.BigIntLike, 'use number, which has 32 bits'],
  [ts.TypeFlags.TypeParameter, 'write one function or class for each type'],
];

const SUPPORTED = 'use numbers, booleans, strings, arrays, Int32Array, Uint8Array or your own classes';

/** The value that shows what an array holds, where its declaration says only `[]` or `new Array(n).fill(value)`. */
function sampleElement({ parent }: ts.Node): ts.Expression | undefined {
  if ((!ts.isVariableDeclaration(parent) && !ts.isPropertyDeclaration(parent)) || parent.type)
    return undefined;
  const calls = findAll(parent.parent.parent.parent ?? parent, ts.isCallExpression);
  const fill = calls.find(
    (call) => call === parent.initializer && call.expression.getText().endsWith('.fill'),
  );
  return (fill ?? calls.find((call) => call.expression.getText() === `${nameOf(parent)}.push`))?.arguments[0];
}

/** Finds the layout of the types that a program declares, or refuses them. */
export class TypeReader {
  private readonly known = new Map<ts.Type, ValueType>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** The type of a declaration, a type annotation or a literal. `actual` is taken where tsc has inferred `any`. */
  of(node: ts.Node, actual?: ValueType): ValueType {
    const { checker } = this;
    if (actual && actual.kind !== 'null' && this.isAny(node)) return { ...actual, unsigned: false };
    const type = checker.getTypeAtLocation(node);
    const holdsAny =
      checker.isArrayType(type) &&
      checker.getTypeArguments(type as ts.TypeReference)[0].flags & ts.TypeFlags.Any;
    const sample = holdsAny ? sampleElement(node) : undefined;
    return sample ? { kind: 'array', element: this.of(sample) } : this.read(type, node);
  }

  isAny(node: ts.Node): boolean {
    return (this.checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any) !== 0;
  }

  resultOf(declaration: ts.SignatureDeclaration): ValueType {
    const signature = this.checker.getSignatureFromDeclaration(declaration) as ts.Signature;
    const type = this.checker.getReturnTypeOfSignature(signature);
    if (type.flags & ts.TypeFlags.VoidLike) return VOID;
    if (type.flags & ts.TypeFlags.Never) return NEVER;
    return this.read(type, declaration.type ?? declaration.name ?? declaration);
  }

  private read(type: ts.Type, at: ts.Node): ValueType {
    const result = this.known.get(type) ?? this.classify(type, at);
    this.known.set(type, result);
    return result;
  }

  private refuse(type: ts.Type, at: ts.Node, advice: string): never {
    return refuse(at, `the type '${this.checker.typeToString(type)}' is not supported; ${advice}`, {
      mayFollow: type.isTypeParameter(),
    });
  }

  private classify(type: ts.Type, at: ts.Node): ValueType {
    const { checker } = this;
    if (type.isUnion()) return this.merge(type, type.types, at);
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (checker.isArrayType(type) || checker.isTupleType(type)) {
      return {
        kind: 'array',
        element: this.elementOf(type as ts.TypeReference, at),
      };
    }
    const wrapped = type.aliasSymbol?.name === 'Readonly' ? type.aliasTypeArguments?.[0] : undefined;
    if (wrapped && type.aliasSymbol?.declarations?.every(isBuiltIn)) return this.read(wrapped, at);
    // The type `this` is a type parameter that has its class's symbol.
    const declaration = type.getSymbol()?.valueDeclaration;
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (isCallable)
      return this.refuse(type, at, 'functions and classes are not values: pass an enum and switch on it');
    if (declaration && ts.isClassDeclaration(declaration)) return { kind: 'class', declaration };
    if (type.flags & ts.TypeFlags.Object || type.isIntersection()) return this.object(type, at);
    return this.refuse(type, at, UNSUPPORTED.find(([flags]) => type.flags & flags)?.[1] ?? SUPPORTED);
  }

  private elementOf(array: ts.TypeReference, at: ts.Node): ValueType {
    const elements = this.checker.getTypeArguments(array);
    if (elements.length > 0) return this.merge(array, elements, at);
    return this.refuse(array, at, 'state the type of the elements, as in ": number[]"');
  }

  /** The one layout that serves all the members of a union, or all the elements of a tuple. */
  private merge(whole: ts.Type, parts: readonly ts.Type[], at: ts.Node): ValueType {
    const advice =
      'a value has one type, and perhaps either null or undefined: use a class or a variable for each';
    return parts
      .map((part) => this.read(part, at))
      .reduce((a, b) => commonType(a, b) ?? this.refuse(whole, at, advice));
  }

  private object(type: ts.Type, at: ts.Node): ValueType {
    const { checker } = this;
    const symbol = type.getSymbol();
    if (symbol?.valueDeclaration && isBuiltIn(symbol.valueDeclaration)) {
      const kind = symbol.name;
      return kind === 'Uint8Array' || kind === 'Int32Array' ? { kind } : this.refuse(type, at, SUPPORTED);
    }
    const properties = checker.getPropertiesOfType(type).toSorted((a, b) => (a.name < b.name ? -1 : 1));
    if (properties.length === 0 || checker.getIndexInfosOfType(type).length > 0) {
      return this.refuse(type, at, 'name each field, or use an array');
    }
    if (properties.some(({ flags }) => flags & ts.SymbolFlags.Method)) {
      return this.refuse(type, at, 'only a class can have methods: use the class as the type');
    }
    const optional = properties.find(({ flags }) => flags & ts.SymbolFlags.Optional);
    if (optional)
      return this.refuse(type, at, `its field '${optional.name}' is optional: let it be null instead`);
    const fields = new Map(properties.map(({ name }) => [name, VOID]));
    const record: ValueType = { kind: 'record', fields };
    this.known.set(type, record);
    try {
      for (const field of properties) fields.set(field.name, this.read(checker.getTypeOfSymbol(field), at));
    } catch (error) {
      // Other types may already refer to the unfinished record.
      this.known.clear();
      throw error;
    }
    return record;
  }
}
