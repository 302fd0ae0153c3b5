import { parseCsv } from "../../language/csv.js";
import type { DataSource } from "../../language/model.js";
import type { ProjectFiles } from "../../project/files.js";

/** The files that specs name, each read once. `folder` is where their paths start. */
export function dataFiles(files: ProjectFiles, folder: string, delimiter: string | undefined): DataSource {
  const texts = new Map<string, string>();
  const tables = new Map<string, ReturnType<DataSource["table"]>>();
  const read = async (typed: string): ReturnType<DataSource["table"]> => {
    const path = files.resolve(typed, folder);
    if (/\.(json|ya?ml)$/i.test(path))
      return (await import("../../language/record-table.js")).parseRecords(files.readText(path), files.display(path));
    return parseCsv(files.readText(path), files.display(path), delimiter);
  };
  return {
    text(path) {
      const text = texts.get(path) ?? files.readText(files.resolve(path, folder));
      texts.set(path, text);
      return text;
    },
    table(path) {
      const table = tables.get(path) ?? read(path);
      tables.set(path, table);
      return table;
    },
  };
}
