"""Public services: the requests that each needs, and the fetching of one."""
