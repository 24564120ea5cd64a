import ts from 'typescript';
import { isBuiltIn } from '../frontend/host';
import { refuse } from '../refuse';
import { BOOLEAN, bufferKinds, commonType, isReference, NUMBER, STRING, VOID, type ValueType } from './types';

const PRIMITIVES: [ts.TypeFlags, ValueType][] = [
  [ts.TypeFlags.NumberLike & ~ts.TypeFlags.Enum, NUMBER],
  [ts.TypeFlags.BooleanLike, BOOLEAN],
  [ts.TypeFlags.StringLike, STRING],
  [ts.TypeFlags.Null, { kind: 'null' }],
  [ts.TypeFlags.Enum, NUMBER],
];

const UNSUPPORTED: [ts.TypeFlags, string][] = [
  [
    ts.TypeFlags.Any | ts.TypeFlags.Unknown,
    'state the exact type, as in ": number" or "new Array<number>(n)"',
  ],
  [ts.TypeFlags.VoidLike, 'use null for a missing object, or give a default value'],
  [ts.TypeFlags.Never, 'state the exact type, as in ": number[]"'],
  [ts.TypeFlags.BigIntLike, 'use number, which has 32 bits'],
  [ts.TypeFlags.TypeParameter, 'write one function or class for each type'],
];

const SUPPORTED = 'use numbers, booleans, strings, arrays, Int32Array, Uint8Array or your own classes';

/** Finds the layout of the types that a program declares, or refuses them. */
export class TypeReader {
  private readonly known = new Map<ts.Type, ValueType>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** The type of a declaration, a type annotation or a literal. */
  of(node: ts.Node): ValueType {
    return this.read(this.checker.getTypeAtLocation(node), node);
  }

  resultOf(declaration: ts.SignatureDeclaration): ValueType {
    const signature = this.checker.getSignatureFromDeclaration(declaration) as ts.Signature;
    const type = this.checker.getReturnTypeOfSignature(signature);
    if (type.flags & ts.TypeFlags.VoidLike) return VOID;
    if (type.flags & ts.TypeFlags.Never) return { kind: 'never' };
    return this.read(type, declaration.type ?? declaration.name ?? declaration);
  }

  private read(type: ts.Type, at: ts.Node): ValueType {
    const result = this.known.get(type) ?? this.classify(type, at);
    this.known.set(type, result);
    return result;
  }

  private refuse(type: ts.Type, at: ts.Node, advice: string): never {
    return refuse(at, `the type '${this.checker.typeToString(type)}' is not supported; ${advice}`);
  }

  private classify(type: ts.Type, at: ts.Node): ValueType {
    const { checker } = this;
    if (type.isUnion()) return this.merge(type, type.types, at);
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (checker.isArrayType(type) || checker.isTupleType(type)) {
      return {
        kind: 'array',
        element: this.merge(type, checker.getTypeArguments(type as ts.TypeReference), at),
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

  /** The one layout that serves all the members of a union, or all the elements of a tuple. */
  private merge(whole: ts.Type, parts: readonly ts.Type[], at: ts.Node): ValueType {
    if (parts.length === 0)
      return this.refuse(whole, at, 'state the type of the elements, as in ": number[]"');
    return parts
      .map((part) => this.read(part, at))
      .reduce((a, b) => {
        const common = commonType(a, b);
        if (common) return common;
        const members = [...new Set([...bufferKinds(a), ...bufferKinds(b)])].sort();
        const areBuffers = [a, b].every((each) => bufferKinds(each).length > 0);
        if (areBuffers) return { kind: 'buffer', members, nullable: a.nullable || b.nullable };
        const isNullableScalar = [a, b].some(({ kind }) => kind === 'null') && ![a, b].every(isReference);
        const advice = isNullableScalar
          ? 'only objects, arrays and strings can be null: use a value such as -1'
          : 'a value has one type: use a class or a variable for each';
        return this.refuse(whole, at, advice);
      });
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
    const fields = new Map(properties.map(({ name }) => [name, VOID]));
    const record: ValueType = { kind: 'record', fields };
    this.known.set(type, record);
    for (const field of properties) fields.set(field.name, this.read(checker.getTypeOfSymbol(field), at));
    return record;
  }
}
