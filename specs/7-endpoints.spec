# Endpoints by name

Each file in `resources/endpoints/` describes one endpoint, and the file's name is the endpoint's name. A spec can then
call it with no method or address. The setting `catalog` names that folder.

## The config fills in the request

The id that is sent comes from `resources/endpoints/config/get-book.json`.

* Call endpoint "get-book"
* Assert status "200"
* Assert jsonpath "$.title" is "The Salt Road"

## A table changes it for one call

The doc says where each name goes. `id` is part of the path, and `genre` is a query parameter.

* Call endpoint "get-book" with
   | name | value |
   |------|-------|
   | id   | 3     |
* Assert jsonpath "$.title" is "North of the Map"
* Assert jsonpath "$.price" is "8.9"
* Call endpoint "list-books" with
   | name  | value  |
   |-------|--------|
   | genre | travel |
* Assert jsonpath "$" has length "2"
* Assert every jsonpath "$[*].genre" is "travel"

## A body field gets its declared type

The doc declares `variables` as an object, so the cell is read as JSON. The field `query` stays as the config has it.

* Call endpoint "search-books" with
   | name      | value               |
   |-----------|---------------------|
   | variables | {"genre": "travel"} |
* Assert jsonpath "$.data.books" has length "2"
* Assert jsonpath "$.data.books[*].title" has the same items as
  """
  ["The Salt Road", "North of the Map"]
  """

## With steps still work

* With query "genre": "cooking"
* Call endpoint "list-books"
* Assert jsonpath "$[0].title" is "Bread & Patience"
* Assert every jsonpath "$[*].genre" is "cooking"
