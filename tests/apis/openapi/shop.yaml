# Uses much of what OpenAPI 3.0 can say about a request.
openapi: 3.0.3
info: { title: Pet shop, version: "1" }
servers: [url: "http://127.0.0.1:1/v1"]
security: [bearer: []]
paths:
  /pets/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer, minimum: 10, multipleOf: 4 } }]
    delete:
      operationId: deletePet
      tags: [pets]
      responses: { "204": { description: Gone } }
    get:
      summary: Show a pet.
      tags: [pets]
      responses:
        "200":
          description: The pet
          content:
            application/xml: { schema: { $ref: "#/components/schemas/Pet" } }
            application/json: { schema: { $ref: "#/components/schemas/Pet" } }
        "404": { description: No such pet }
    patch:
      tags: [pets]
      deprecated: true
      requestBody:
        content:
          application/merge-patch+json:
            schema: { $ref: "#/components/schemas/Pet" }
            example: { id: 1, name: "${not} #{mine}", pin: "1234", code: AB-12 }
      responses: { 2XX: { description: Changed } }
  /pets:
    get:
      operationId: list_pets
      tags: [pets]
      parameters:
        - {
            name: kinds,
            in: query,
            required: true,
            schema: { type: array, minItems: 2, uniqueItems: true, items: { enum: [cat, dog] } },
          }
        - {
            name: ids,
            in: query,
            required: true,
            style: pipeDelimited,
            explode: false,
            example: [1, 2],
            schema: { type: array, items: { type: integer } },
          }
        - {
            name: age,
            in: query,
            required: true,
            style: deepObject,
            explode: true,
            schema: { type: object, properties: { min: { type: integer } } },
          }
        - { name: page, in: query, schema: { type: integer } }
        - { name: X-Trace, in: header, required: true, schema: { type: string, format: uuid } }
        - { name: theme, in: cookie, required: true, schema: { type: string, default: dark } }
      responses:
        "200":
          description: The pets
          headers: { X-Total: { required: true, schema: { type: integer } } }
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Pet" } } } }
    post:
      summary: Add a pet
      tags: [pets]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
      responses:
        "201":
          description: The new pet
          content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
        "202": { description: Queued }
  /photos/{name}:
    put:
      summary: Upload a photo
      security: [{ key: [], basic: [] }]
      parameters: [{ name: name, in: path, required: true, example: my cat, schema: { type: string } }]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file, title]
              properties: { file: { type: string, format: binary }, title: { type: string, minLength: 8 } }
      responses: { default: { description: Stored } }
  /login:
    post:
      summary: Sign in
      security: []
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema: { type: object, required: [mail], properties: { mail: { type: string, format: email } } }
      responses: { "303": { description: Signed in } }
  /payments:
    post:
      summary: Pay
      security: [queryKey: []]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf: [$ref: "#/components/schemas/Card", $ref: "#/components/schemas/Cash"]
              discriminator: { propertyName: by, mapping: { card: "#/components/schemas/Card" } }
      responses:
        "200": { description: Paid, content: { text/plain: { schema: { type: string } } } }
  /notes:
    put:
      summary: Replace the notes
      requestBody:
        content: { text/plain: { schema: { type: string } } }
      responses: { "200": { description: Replaced } }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer }
    basic: { type: http, scheme: basic }
    key: { type: apiKey, in: header, name: X-Key }
    queryKey: { type: apiKey, in: query, name: key }
  schemas:
    Named:
      type: object
      required: [name]
      properties: { name: { type: string, example: Rex } }
    Pet:
      allOf:
        - $ref: "#/components/schemas/Named"
        - type: object
          required: [id, pin]
          properties:
            id: { type: integer, readOnly: true }
            pin: { type: string, writeOnly: true, pattern: "^[0-9]{4}$" }
            weight: { type: number, minimum: 0, exclusiveMinimum: true, maximum: 0.5, example: 0.2 }
            born: { type: string, format: date, nullable: true }
            litter: { type: array, items: { $ref: "#/components/schemas/Named" } }
    Card:
      type: object
      required: [by, number]
      properties:
        by: { type: string }
        number: { type: string, pattern: "^\\d{4}-[A-Z]{2}$" }
        backup: { $ref: "#/components/schemas/Card" }
    Cash:
      type: object
      required: [by, amount]
      properties: { by: { type: string }, amount: { type: number, minimum: 0, exclusiveMinimum: true, maximum: 1 } }
