import type { FileFormat } from '../file-format.js';

/** AP239 and AP242 domain model XML. It detects any XML, and its reader rejects other root elements. */
export const xmlFormat: FileFormat = {
  extensions: ['xml', 'stpx', 'stpxz'],
  detect: ({ head }) => /^\s*</.test(head.toString('latin1')),
  async read(file) {
    const { XmlFile, readXml } = await import('./read.js');
    const xml = new XmlFile(file.context);
    file.summary = () => xml.summary();
    await xml.scan(await file.text());
    return readXml(xml, file.context);
  },
};
