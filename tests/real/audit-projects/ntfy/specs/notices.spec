# Notices

## Publish and poll a new topic

* Store "topic" = "t-!{uuid}" in scenario
* With header "Title": "Kettle"
* With header "Tags": "warning,tea"
* With body "The water boils"
* Request "POST" "/${topic}"
* With JSON body
  """
  {"topic": "${topic}", "message": "!{fake:sentence}", "priority": 4}
  """
* Request "POST" "/"
* Request "GET" "/${topic}/json?poll=1"

## A topic that is kept

| message | priority |
|---------|----------|
| Open    | 1        |
| Closed  | 5        |

* With header "Priority": <priority>
* With body <message>
* Request "PUT" "/shop"
* Request "GET" "/shop/json?poll=1"

## The server

* Request "GET" "/v1/health"
* Request "GET" "/v1/stats"
* With header "Priority": "highest"
* Request "POST" "/shop"
