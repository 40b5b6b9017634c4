import { SaxesParser } from 'saxes';
import { decoderFor, isKnownEncoding, limitError, ReadError, type Text } from '#part21';
import type { FormatSummary } from '../opened-file.js';
import type { ReadContext } from '../read-context.js';
import { KNOWN_NAMESPACE } from './namespaces.js';

/**
 * The objects that approvals and properties refer to. Any other object is kept only if it contains one of
 * ASSIGNMENT_NAMES.
 */
const REFERENCED_OBJECTS =
  /^(Approval|Organization|Person.*|SimplePersonName|Class|Classification|External(Owl.*|Ref.*|Unit|Library)|State.*|Justification|Condition|Effectivity|Document|File|Unit|PropertyDefinition|TypeQualifier)$/;
const ASSIGNMENT_NAMES = ['ApprovalAssignment', 'PropertyValueAssignment', 'StateAssignment'];
/** The depth of the objects in a DataContainer. */
const OBJECT_DEPTH = 3;
const NODE_BYTES = 300;

export class XmlNode {
  readonly children: XmlNode[] = [];
  text = '';

  constructor(
    readonly name: string,
    readonly attributes: Readonly<Record<string, string>>,
    readonly line: number,
    readonly parent: XmlNode | undefined,
  ) {}

  /** Its `xsi:type`, or else its name. */
  get type(): string {
    return (
      Object.entries(this.attributes)
        .find(([key]) => key.endsWith(':type'))?.[1]
        .replace(/.*:/, '') ?? this.name
    );
  }

  get place(): { line: number; ref: string } {
    return { line: this.line, ref: this.attributes.uid ?? this.name };
  }

  /** The descendants along a path of names. */
  all(...path: string[]): XmlNode[] {
    return path.reduce<XmlNode[]>(
      (nodes, name) => nodes.flatMap(({ children }) => children.filter((child) => child.name === name)),
      [this],
    );
  }

  first(...path: string[]): XmlNode | undefined {
    return this.all(...path)[0];
  }
}

export function isFalse(node: XmlNode | undefined): boolean {
  return /^(false|0)$/i.test(node?.text.trim() ?? '');
}

/** A domain model XML file, streamed: geometry and product structure are dropped as each object closes. */
export class XmlFile {
  readonly objects: XmlNode[] = [];
  readonly assignmentNodes: XmlNode[] = [];
  namespace = '';
  private readonly byUid = new Map<string, XmlNode | null>();
  /** The uids of the conditions that an evaluation anywhere in the file finds false. */
  private readonly falseConditions = new Set<string>();
  private header: XmlNode | undefined;
  private keptBytes = 0;

  constructor(private readonly context: ReadContext) {}

  summary(): FormatSummary {
    return {
      schemas: this.namespace ? [this.namespace] : [],
      originatingSystem: this.header?.first('OriginatingSystem')?.text ?? null,
      instances: this.byUid.size,
    };
  }

  /** True if the file finds this condition false, or if this is an evaluation with that result. */
  isEvaluatedFalse(node: XmlNode): boolean {
    return isFalse(node.first('Result')) || this.falseConditions.has(node.attributes.uid ?? '');
  }

  find(uid: string): XmlNode | null | undefined {
    return this.byUid.get(uid);
  }

  /**
   * Returns the target of an element's `uidRef`, or the element itself if it has none. Null if the scan dropped the
   * target.
   */
  follow(node: XmlNode): XmlNode | null {
    const { uidRef } = node.attributes;
    const found = uidRef === undefined ? node : this.byUid.get(uidRef);
    if (found === undefined)
      throw new ReadError(
        'missing_reference',
        `${node.name} refers to '${uidRef}', which the file does not define`,
        { line: node.line },
      );
    return found;
  }

  require(owner: XmlNode, name: string): XmlNode {
    const link = owner.first(name);
    const found = link && this.follow(link);
    if (!found)
      throw new ReadError(
        'missing_value',
        `${owner.name} ${owner.place.ref} has no usable ${name}`,
        owner.place,
      );
    return found;
  }

  async scan({ head, chunks, encoding }: Text): Promise<void> {
    const { limits } = this.context;
    const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(head.toString('latin1'))?.[1];
    // A file that is really UTF-16 has been turned into UTF-8 by now.
    const decode = decoderFor(
      encoding ??
        (declared && isKnownEncoding(declared) && !/^utf-?(16|32)/i.test(declared) ? declared : 'utf-8'),
    );
    const parser = new SaxesParser();
    const sinceTag = { bytes: 0 };
    this.listen(parser, sinceTag);
    let hasInvalidBytes = false;
    for await (const chunk of chunks) {
      if ((sinceTag.bytes += chunk.length) > limits.recordBytes + chunk.length)
        throw limitError(limits, 'recordBytes', 'a text or a tag is too long', { line: parser.line });
      const text = decode(chunk);
      hasInvalidBytes ||= text.includes('\ufffd') && !chunk.includes('\ufffd');
      parser.write(text);
    }
    if (hasInvalidBytes)
      this.context.warn({
        code: 'encoding_assumed',
        message:
          'some text is not in the encoding that the file declares. If names look wrong, give the encoding',
      });
    parser.close();
  }

  private listen(parser: SaxesParser, sinceTag: { bytes: number }): void {
    const { limits } = this.context;
    const open: XmlNode[] = [];
    let object: { assignmentNodes: XmlNode[]; uids: string[]; bytes: number } = {
      assignmentNodes: [],
      uids: [],
      bytes: 0,
    };
    const grow = (bytes: number): void => {
      if (this.keptBytes + (object.bytes += bytes) > limits.keptBytes)
        throw limitError(limits, 'keptBytes', 'the file needs too much memory to read', {
          line: parser.line,
        });
    };
    const addText = (text: string): void => {
      const node = open.at(-1);
      if (!node || node.children.length > 0) return;
      node.text += text;
      grow(text.length * 2);
    };
    parser.on('doctype', () => {
      throw new ReadError(
        'not_an_exchange_file',
        'this is not a domain model XML file: it has a DOCTYPE, which is never read',
        { line: parser.line },
      );
    });
    parser.on('error', ({ message }) => {
      const cut = /unclosed tag|unexpected end/.test(message);
      throw new ReadError(
        cut ? 'file_cut_short' : 'syntax_error',
        `the XML is ${cut ? 'cut short' : 'not well formed'}: ${message.replace(/^\d+:\d+: /, '')}`,
        { line: parser.line },
      );
    });
    parser.on('text', addText);
    parser.on('cdata', addText);
    parser.on('opentag', ({ name, attributes }) => {
      const node = new XmlNode(name.replace(/.*:/, ''), attributes, parser.line, open.at(-1));
      if (open.length === 0) this.checkRoot(node, name);
      if (open.push(node) > limits.nesting)
        throw limitError(limits, 'nesting', 'elements are nested too deeply', node.place);
      if (node.parent && (open.length > OBJECT_DEPTH || node.parent.name === 'Header'))
        node.parent.children.push(node);
      if (ASSIGNMENT_NAMES.includes(node.name)) object.assignmentNodes.push(node);
      sinceTag.bytes = 0;
      grow(NODE_BYTES + Object.values(attributes).reduce((sum, value) => sum + value.length * 2, 0));
      const { uid } = attributes;
      if (uid === undefined) return;
      if (this.byUid.has(uid))
        throw new ReadError('duplicate_id', `'${uid}' is defined a second time`, node.place);
      this.byUid.set(copyString(uid), node);
      this.keptBytes += 100;
      object.uids.push(uid);
    });
    parser.on('closetag', () => {
      const node = open.pop();
      if (node?.name === 'Header' && open.length === 1) this.header = node;
      if (node?.name === 'ConditionEvaluation' && isFalse(node.first('Result'))) {
        const condition = node.first('EvaluatedCondition')?.attributes.uidRef;
        if (condition !== undefined) this.falseConditions.add(copyString(condition));
      }
      if (!node || open.length !== OBJECT_DEPTH - 1) return;
      if (REFERENCED_OBJECTS.test(node.name) || object.assignmentNodes.length > 0) {
        this.objects.push(node);
        for (const assignmentNode of object.assignmentNodes) this.assignmentNodes.push(assignmentNode);
        this.keptBytes += object.bytes;
      } else {
        for (const uid of object.uids) this.byUid.set(uid, null);
      }
      object = { assignmentNodes: [], uids: [], bytes: 0 };
    });
  }

  private checkRoot({ name, attributes, line }: XmlNode, tag: string): void {
    const namespace = attributes[tag.includes(':') ? `xmlns:${tag.split(':')[0]}` : 'xmlns'] ?? '';
    if (name !== 'Uos' || !KNOWN_NAMESPACE.test(namespace))
      throw new ReadError(
        'not_an_exchange_file',
        'this is not a STEP file, nor AP239 or AP242 domain model XML',
        { line },
      );
    this.namespace = namespace;
  }
}

/** Copies a string. V8 keeps a substring of 13 characters or more as a slice, which would keep its whole chunk in memory. */
function copyString(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}
