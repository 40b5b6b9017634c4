// Counts a file's instances in one of the ways that the reader is compared with: other-readers.js NAME FILE
import { openSync, readFileSync, readSync } from 'node:fs';

const [name, path] = process.argv.slice(2);

const readers = {
  async 'ifc-lite'() {
    const { StepTokenizer } = await import('@ifc-lite/parser');
    let count = 0;
    for (const entity of new StepTokenizer(readFileSync(path)).scanEntities()) if (entity) count++;
    return count;
  },

  /** web-ifc opens only IFC schemas, so the schema name is swapped. Opening tokenizes and indexes the file. */
  async 'web-ifc'() {
    const { IfcAPI, LogLevel } = await import('web-ifc');
    const api = new IfcAPI();
    await api.Init();
    api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
    const bytes = readFileSync(path);
    const schema = /FILE_SCHEMA[^;]*/.exec(bytes.toString('latin1', 0, 4096));
    bytes.write("FILE_SCHEMA(('IFC4'))".padEnd(schema[0].length), schema.index, 'latin1');
    return api.GetAllLines(api.OpenModel(bytes)).size();
  },

  /** A lower bound for any JavaScript reader: scans each byte for semicolons outside strings. */
  'plain scan'() {
    const [file, chunk] = [openSync(path), Buffer.allocUnsafe(1 << 20)];
    let [count, inString] = [0, false];
    const scan = (length) => {
      for (let at = 0; at < length; at++) {
        if (chunk[at] === 0x27) inString = !inString;
        else if (chunk[at] === 0x3b && !inString) count++;
      }
    };
    for (let length; (length = readSync(file, chunk)) > 0;) scan(length);
    return count;
  },
};

console.log(await readers[name]());
