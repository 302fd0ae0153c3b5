# Issues

* Use basic authentication "ann": "${password}"
* Create a repository

## Read and change the repository

* Request "GET" "/repos/${repo}"
* With JSON body
  """
  {"description": "Old notes", "has_wiki": false}
  """
* Request "PATCH" "/repos/${repo}"
* Request "GET" "/repos/${repo}/branches"
* Request "GET" "/repos/${repo}/contents/README.md"

## Labels

| name        | color  |
|-------------|--------|
| bug         | ee0701 |
| help wanted | 128a0c |

* With JSON body
  """
  {"name": "${name}", "color": "#${color}"}
  """
* Request "POST" "/repos/${repo}/labels"
* Save jsonpath "$.id" as "label"
* Open an issue called "Needs a label"
* With JSON body
  """
  {"labels": [${label}]}
  """
* Request "POST" "/repos/${repo}/issues/${issue}/labels"
* Request "GET" "/repos/${repo}/labels"

## Discuss and close an issue

* Open an issue called "The kettle leaks"
* Open an issue called "!{fake:sentence}"
* With JSON body
  """
  {"body": "Seen on Monday too"}
  """
* Request "POST" "/repos/${repo}/issues/${issue}/comments"
* Save jsonpath "$.id" as "comment"
* With JSON body
  """
  {"body": "Seen on Tuesday too"}
  """
* Request "PATCH" "/repos/${repo}/issues/comments/${comment}"
* Request "GET" "/repos/${repo}/issues/${issue}/comments"
* Request "DELETE" "/repos/${repo}/issues/comments/${comment}"
* With JSON body
  """
  {"state": "closed"}
  """
* Request "PATCH" "/repos/${repo}/issues/${issue}"
* Request "GET" "/repos/${repo}/issues?state=all"

## An issue needs a title

* With JSON body "{}"
* Request "POST" "/repos/${repo}/issues"

___
* Request "DELETE" "/repos/${repo}"
