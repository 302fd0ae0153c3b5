/** src/report/page, as scripts/build.mjs bundles it. */
declare module "specrun:page" {
  export const script: string;
  export const styles: string;
}
