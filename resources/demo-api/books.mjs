export const books = [
  { id: 1, title: "The Salt Road", genre: "travel", price: 12.5, isbn: "9780000000019" },
  { id: 2, title: "Bread & Patience", genre: "cooking", price: 20, isbn: "9780000000026" },
  { id: 3, title: "North of the Map", genre: "travel", price: 8.9, isbn: "9780000000033" },
];

export function findBook(id) {
  return books.find((book) => String(book.id) === String(id));
}
