// A compiler transform: a function whose doc comment holds the tag "@inline" is always inlined.
// AssemblyScript's own decorator for this is not valid TypeScript on a function, so the linter cannot read it.
import { Node, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

const TAGGED_COMMENT_END = /@inline\s*\*\/\s*$/;

export default class InlineTag extends Transform {
  afterParse(parser) {
    for (const source of parser.sources) {
      if (source.isLibrary) continue;
      for (const statement of source.statements) {
        if (statement.kind !== NodeKind.FunctionDeclaration) continue;
        const { range } = statement;
        if (!TAGGED_COMMENT_END.test(source.text.slice(0, range.start))) continue;
        statement.decorators = [
          Node.createDecorator(Node.createIdentifierExpression("inline", range), null, range),
        ];
      }
    }
  }
}
