import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { books, findBook } from "./books.mjs";

// The graphql package comes with specrun. SPECRUN_PATH finds it where specrun is installed globally.
function loadGraphql() {
  try {
    return createRequire(import.meta.url)("graphql");
  } catch {
    return createRequire(realpathSync(process.env.SPECRUN_PATH))("graphql");
  }
}

const { buildSchema, graphql } = loadGraphql();

const schema = buildSchema(`
  type Book { id: ID!, title: String!, genre: String!, price: Float! }
  type Query { book(id: ID!): Book, books(genre: String): [Book!]! }
`);

const rootValue = {
  book: ({ id }) => findBook(id),
  books: ({ genre }) => books.filter((book) => !genre || book.genre === genre),
};

export function answerQuery({ query, variables, operationName }) {
  return graphql({ schema, rootValue, source: String(query), variableValues: variables, operationName });
}
