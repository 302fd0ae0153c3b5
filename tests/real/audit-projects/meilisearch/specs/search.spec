# Search

* Use bearer token "${master_key}"
* Store "index" = "films-!{uuid}" in scenario
* With JSON body
  """
  {"uid": "${index}", "primaryKey": "id"}
  """
* Request "POST" "/indexes"
* With JSON body
  """
  [
    {"id": 1, "title": "The Salt Road", "year": 1998, "genres": ["drama"]},
    {"id": 2, "title": "North of the Map", "year": 2011, "genres": ["travel", "drama"]},
    {"id": 3, "title": "Salt and Iron", "year": 2020, "genres": []}
  ]
  """
* Request "POST" "/indexes/${index}/documents"
* Save jsonpath "$.taskUid" as "task"
* With retries "200" every "50ms"
* Request "GET" "/tasks/${task}"
* Assert jsonpath "$.status" is "succeeded"

## Find films

| words |
|-------|
| salt  |
| nroth |
| zebra |

* With JSON body
  """
  {"q": "${words}", "limit": 5}
  """
* Request "POST" "/indexes/${index}/search"

## Read the index

* Request "GET" "/indexes/${index}"
* Request "GET" "/indexes/${index}/stats"
* Request "GET" "/indexes/${index}/settings"
* Request "GET" "/indexes/${index}/documents?limit=2"
* Request "GET" "/indexes/${index}/documents/2"
* Request "GET" "/indexes/${index}/documents/77"

## Read the server

* Request "GET" "/health"
* Request "GET" "/version"
* Request "GET" "/tasks?limit=3"
* With JSON body
  """
  {"name": "!{fake:word}", "actions": ["search"], "indexes": ["${index}"], "expiresAt": null}
  """
* Request "POST" "/keys"
* Request "GET" "/keys"

___
* Request "DELETE" "/indexes/${index}"
