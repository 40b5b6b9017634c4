import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createSecretKey,
  randomBytes,
  type KeyObject,
} from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

/** A stored value that the configured keys cannot decrypt. */
export class DecryptionError extends Error {}

/**
 * Encrypts values for storage. The first key encrypts, and every key decrypts, so that a key can be changed while
 * the services run. With no key, values are stored in clear.
 *
 * The stored form is `aes-256-gcm:<key id>:<IV, ciphertext and tag in base64url>`.
 */
export class Keyring {
  private readonly keys: readonly { id: string; key: KeyObject }[];

  constructor(hexKeys: readonly string[]) {
    this.keys = hexKeys
      .map((hex) => Buffer.from(hex, 'hex'))
      .map((bytes) => ({
        id: createHash('sha256').update(bytes).digest('hex').slice(0, 8),
        key: createSecretKey(bytes),
      }));
  }

  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  /** Encrypts a value for the document `documentId`. Copied to another document, it does not decrypt. */
  encrypt(value: string, documentId: string): string {
    const [first] = this.keys;
    if (!first) return value;
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, first.key, iv).setAAD(Buffer.from(documentId));
    const bytes = Buffer.concat([iv, cipher.update(value), cipher.final(), cipher.getAuthTag()]);
    return `${CIPHER}:${first.id}:${bytes.toString('base64url')}`;
  }

  /**
   * Decrypts a stored value. One that was stored in clear is returned as it is.
   * @throws DecryptionError
   */
  decrypt(stored: string, documentId: string): string {
    const [cipher, keyId, encoded = ''] = stored.split(':');
    if (cipher !== CIPHER) return stored;
    const key = this.keys.find(({ id }) => id === keyId)?.key;
    if (!key) throw new DecryptionError(`its key (id ${keyId}) is not configured`);
    const bytes = Buffer.from(encoded, 'base64url');
    try {
      const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_BYTES), {
        authTagLength: TAG_BYTES,
      })
        .setAAD(Buffer.from(documentId))
        .setAuthTag(bytes.subarray(-TAG_BYTES));
      return Buffer.concat([
        decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)),
        decipher.final(),
      ]).toString();
    } catch {
      throw new DecryptionError('the stored value has been altered');
    }
  }

  canDecrypt(stored: string, documentId: string): boolean {
    try {
      this.decrypt(stored, documentId);
      return true;
    } catch {
      return false;
    }
  }

  /** Encrypts a stored value with the first key. It is returned unchanged if it already has that key, or does not decrypt. */
  reencrypt(stored: string, documentId: string): string {
    const current = stored.startsWith(`${CIPHER}:${this.keys[0]?.id}:`);
    return current || !this.canDecrypt(stored, documentId)
      ? stored
      : this.encrypt(this.decrypt(stored, documentId), documentId);
  }
}
