/** Which documents Beryllium cares for, by VS Code's language ids. */

const SOURCE_LANGUAGES =
  `c cpp csharp cuda-cpp cython fortran fortran-modern fortran_fixed-form FortranFixedForm
  FortranFreeForm go java javascript javascriptreact julia kotlin matlab octave python rust typescript
  typescriptreact`.split(/\s+/);
const DOCUMENT_LANGUAGES = "bikeshed html latex markdown plaintext restructuredtext tex typst xml".split(" ");

/** Markup that is only ever put around an algorithm. */
const LISTING_MARKUP =
  /\\begin\{(algorithm|codebox)|(```|~~~)[ {]*(p-?code|pseudo)|<emu-alg|<div algorithm|type="pseudocode"/;

const selector = (languages: string[]) =>
  languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

export const SOURCES = selector(SOURCE_LANGUAGES);
export const DOCUMENTS = selector(DOCUMENT_LANGUAGES);

/** A README must not start the server, which would index the workspace; a paper with an algorithm may. */
export function plainlyHasListing(document: { languageId: string; getText(): string }): boolean {
  return DOCUMENT_LANGUAGES.includes(document.languageId) && LISTING_MARKUP.test(document.getText());
}
