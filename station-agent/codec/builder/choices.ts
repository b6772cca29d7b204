import { type AnyCodec, Codec, type Infer, type InferInput } from "../codec.ts";
import { lazyNode, optionNode, selectedNode, switchNode } from "../wire/conditional.ts";
import { type Fields, wholeBytes } from "../wire/node.ts";
import { recordNode } from "../wire/record.ts";
import { reference } from "../wire/reference.ts";
import { nothing } from "./fixed-values.ts";

type Cases = Record<string | number, AnyCodec>;

/** A key as the tag decodes it: keys are strings or numbers, but a tag may be a boolean or a bigint. */
type TagFor<Key, Tag> = Key extends Tag ? Key : Key extends "true" ? true : Key extends "false" ? false : Tag;

type Tagged<Tag, C extends Cases> = { [Key in keyof C]: { tag: TagFor<Key, Tag>; value: Infer<C[Key]> } }[keyof C];

type TaggedInput<Tag, C extends Cases> = {
  [Key in keyof C]: undefined extends InferInput<C[Key]>
    ? { tag: TagFor<Key, Tag>; value?: InferInput<C[Key]> }
    : { tag: TagFor<Key, Tag>; value: InferInput<C[Key]> };
}[keyof C];

/** A tag, then the variant that it names. The value is `{ tag, value }`, which narrows by its tag. */
export function choice<Tag extends AnyCodec, C extends Cases>(tag: Tag, variants: C) {
  const members = [
    { name: "tag", node: wholeBytes(tag.node) },
    { name: "value", node: switchOn("tag", variants).node },
  ];
  return new Codec<Tagged<Infer<Tag>, C>, TaggedInput<InferInput<Tag>, C>>(recordNode("choice", members));
}

/** The case that an earlier field names. With no `otherwise`, an unknown one is an error. */
export function switchOn<C extends Cases, Otherwise extends AnyCodec = never>(
  path: string,
  cases: C,
  otherwise?: Otherwise,
): Codec<Infer<C[keyof C] | Otherwise>, InferInput<C[keyof C] | Otherwise>> {
  const node = switchNode({
    selector: reference(path),
    source: `"${path}"`,
    cases: Object.entries(cases).map(([key, codec]) => [key, codec.node]),
    otherwise: otherwise?.node,
  });
  return new Codec(node);
}

/** `present` if the earlier fields of the record pass the test, else `otherwise`, which by default is nothing. */
export function when<Present extends AnyCodec, Otherwise extends AnyCodec = typeof nothing>(
  test: (fields: Fields) => boolean,
  present: Present,
  otherwise?: Otherwise,
): Codec<Infer<Present | Otherwise>, InferInput<Present | Otherwise>> {
  const [yes, no] = [wholeBytes(present.node), wholeBytes((otherwise ?? nothing).node)];
  return new Codec(selectedNode("when", (scope) => (test(scope?.value ?? {}) ? yes : no)));
}

/** A byte that says whether the value follows. */
export function optional<Content extends AnyCodec>(content: Content) {
  return new Codec<Infer<Content> | undefined, InferInput<Content> | undefined>(optionNode(content.node));
}

/** For a type that contains itself. */
export function lazy<Value, Input = Value>(resolve: () => Codec<Value, Input>): Codec<Value, Input> {
  return new Codec(lazyNode("lazy", () => resolve().node));
}
