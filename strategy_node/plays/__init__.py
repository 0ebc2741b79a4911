"""The built-in playbooks: each module or package here is one."""
