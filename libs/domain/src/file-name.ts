/**
 * A file's name as it is shown or saved, with `_` for each control character, line break and direction control. A
 * right-to-left override would make a name that ends in `fdp.exe` read as if it ended in `exe.pdf`.
 */
export function fileLabel(name: string): string {
  return name.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '_').toWellFormed();
}
