# Keys

## Put, read and delete a key

* Store "name" = "!{base64:!{uuid}}" in scenario
* With JSON body "{\"key\": \"${name}\", \"value\": \"dGVh\"}"
* Request "POST" "/v3/kv/put"
* With JSON body "{\"key\": \"${name}\"}"
* Request "POST" "/v3/kv/range"
* With JSON body "{\"key\": \"${name}\"}"
* Request "POST" "/v3/kv/deleterange"

## A key that is kept

* With JSON body "{\"key\": \"Y3Vw\", \"value\": \"cmVk\"}"
* Request "POST" "/v3/kv/put"
* With JSON body "{\"key\": \"Y3Vw\"}"
* Request "POST" "/v3/kv/range"

## A lease

* With JSON body "{\"TTL\": 600}"
* Request "POST" "/v3/lease/grant"
* Save jsonpath "$.ID" as "lease"
* With JSON body "{\"ID\": \"${lease}\"}"
* Request "POST" "/v3/lease/timetolive"
* With JSON body "{}"
* Request "POST" "/v3/lease/leases"

## The server

* Request "GET" "/version"
* Request "GET" "/health"
* With JSON body "{}"
* Request "POST" "/v3/maintenance/status"
* With JSON body "{}"
* Request "POST" "/v3/kv/put"
