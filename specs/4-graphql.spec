# GraphQL

## A query in the spec

* With GraphQL query
  """
  query ($id: ID!) {
    book(id: $id) { title price }
  }
  """
* With GraphQL variables "{\"id\": 3}"
* Request "POST" "/graphql"
* Assert jsonpath "$.errors" does not exist
* Assert jsonpath "$.data.book" = "{\"title\": \"North of the Map\", \"price\": 8.9}"

## A query and its variables in files

* With body "!{gql:resources/graphql/by-genre.graphql:resources/graphql/travel.json}"
* Request "POST" "/graphql"
* Assert jsonpath "$.data.books[*].title" exists "2"
* Assert jsonpath "$.data.books[*].title" has the same items as
  """
  ["The Salt Road", "North of the Map"]
  """
