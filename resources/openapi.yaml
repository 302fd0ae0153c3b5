# What the demo API promises. With the setting openapi, every response is held to this file.
openapi: 3.1.0
info:
  title: Bookshop
  version: "1"
servers:
  - url: http://localhost:8080

paths:
  /books:
    get:
      operationId: listBooks
      summary: List the books
      tags: [Books]
      parameters:
        - name: genre
          in: query
          schema: { type: string, examples: [travel] }
      responses:
        "200":
          description: The books, or those of one genre
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Book" } }
  /books/{id}:
    get:
      operationId: getBook
      summary: Show a book
      tags: [Books]
      parameters:
        - name: id
          in: path
          required: true
          schema: { type: integer }
      responses:
        "200":
          description: The book
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Book" }
        "404": { $ref: "#/components/responses/Refusal" }
  /tips/{id}:
    get:
      operationId: getTip
      summary: Recommend a book, word by word
      tags: [Books]
      parameters:
        - name: id
          in: path
          required: true
          schema: { type: integer }
      responses:
        "200":
          description: An event for each word
          content:
            text/event-stream: {}
        "404": { $ref: "#/components/responses/Refusal" }
  /stock:
    get:
      operationId: getStock
      summary: List the books as XML
      tags: [Books]
      responses:
        "200":
          description: A stock element with a book element for each book
          content:
            application/xml: {}
  /graphql:
    post:
      operationId: queryBooks
      summary: Ask for books in GraphQL
      tags: [Books]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [query]
              properties:
                query: { type: string }
                variables: { type: object }
            example: { query: "{ books { title } }" }
      responses:
        "200":
          description: The data, or what is wrong with the query
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: [object, "null"] }
                  errors:
                    type: array
                    items: { type: object, required: [message], properties: { message: { type: string } } }

  /session:
    post:
      operationId: signIn
      summary: Sign in
      tags: [Signing in]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Credentials" }
          application/x-www-form-urlencoded:
            schema: { $ref: "#/components/schemas/Credentials" }
      responses:
        "200":
          description: Signed in
          headers:
            Set-Cookie: { required: true, schema: { type: string, examples: [session=1] } }
            X-CSRF-Token: { required: true, schema: { type: string, format: uuid } }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Session" }
        4XX: { $ref: "#/components/responses/Refusal" }
    get:
      operationId: getSession
      summary: Show who is signed in
      tags: [Signing in]
      security: [session: []]
      responses:
        "200":
          description: The user
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Session" }
        "401": { $ref: "#/components/responses/Refusal" }

  /orders:
    post:
      operationId: placeOrder
      summary: Place an order
      tags: [Orders]
      security: [{ session: [], csrf: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Order" }
      responses:
        "201":
          description: The new order
          headers:
            Location: { required: true, schema: { type: string, format: uri-reference } }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Order" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders/{id}:
    get:
      operationId: getOrder
      summary: Show an order
      tags: [Orders]
      security: [session: []]
      parameters:
        - name: id
          in: path
          required: true
          schema: { type: string, format: uuid }
      responses:
        "200":
          description: The order
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Order" }
        4XX: { $ref: "#/components/responses/Refusal" }

components:
  securitySchemes:
    session: { type: apiKey, in: cookie, name: session }
    csrf: { type: apiKey, in: header, name: X-CSRF-Token }
  responses:
    Refusal:
      description: Why the request was refused
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: { type: string }
  schemas:
    Book:
      type: object
      required: [id, title, genre, price, isbn]
      properties:
        id: { type: integer }
        title: { type: string }
        genre: { type: string }
        price: { type: number, exclusiveMinimum: 0, examples: [12.5] }
        isbn: { type: string, pattern: "^\\d{13}$", examples: ["9780000000019"] }
    Credentials:
      type: object
      required: [user, password]
      properties:
        user: { type: string, examples: [ann] }
        password: { type: string }
    Session:
      type: object
      required: [user]
      properties:
        user: { type: string }
    Order:
      type: object
      required: [id, book, copies, total, state]
      properties:
        id: { type: string, format: uuid, readOnly: true }
        book: { type: integer }
        copies: { type: integer, minimum: 1 }
        note: { type: string }
        notify:
          description: An address on this computer, which gets a POST when the order is shipped
          type: string
          writeOnly: true
          examples: ["http://localhost:9000/shipped"]
        total: { type: number, readOnly: true }
        state: { enum: [packing, shipped], readOnly: true }
