# Books

tags: smoke

Start here. This file is a spec: each `##` heading is a scenario, and each line that starts with a star is a step.
Everything else, like this paragraph, is for the reader.

## One book

Send a request, then check the response. `$.title` is a path: it means "the title in the body".

* Request "GET" "/books/1"
* Assert status "200"
* Assert header "Content-Type": "application/json"
* Assert jsonpath "$.title" is "The Salt Road"
* Assert jsonpath "$.genre" is "travel"
* Assert jsonpath "$.price" is less than "15"

## Books of one genre

A `With` step prepares the next request. In a list, `[0]` is the first item.

* With query "genre": "travel"
* Request "GET" "/books"
* Assert jsonpath "$" has length "2"
* Assert jsonpath "$[0].title" starts with "The"
* Assert every jsonpath "$[*].genre" is "travel"
* Assert jsonpath "$[?@.genre == 'cooking']" does not exist

## One answer feeds the next request

`Save` keeps a part of a response under a name, and `${name}` puts it into a later step.

* Request "GET" "/books"
* Save jsonpath "$[1].id" as "book"
* Request "GET" "/books/${book}"
* Assert jsonpath "$.id" is "${book}"
* Assert jsonpath "$.title" is "Bread & Patience"
* Assert body includes "{\"genre\": \"cooking\"}"
* Assert body matches schema "resources/schemas/book.json"

## A book that is not there

Any status is a response, so an error can be checked too.

* Request "GET" "/books/99"
* Assert status "404"
* Assert jsonpath "$.error" contains "no such book"

## The stock list is XML

XPath is to XML what a JSON path is to JSON. It counts from 1.

* Request "GET" "/stock"
* Assert xpath "//book" exists "3"
* Assert xpath "//book[@id='2']/title" is "Bread & Patience"
* Assert xpath "/stock/book[1]/price" is at least "10"
* Assert every xpath "//book/price" is between "5" and "25"
* Assert every xpath "//book/title" is not empty
* Assert xpath "//book/@id" has the same items as "[1, 2, 3]"
