# Your own step

When no built-in step will do, a developer can add one. This one is in `resources/steps/isbn.ts`.

## Books have valid ISBNs

* Request "GET" "/books/2"
* Assert that "${path[$.isbn]}" is a valid ISBN
