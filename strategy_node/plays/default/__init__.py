"""Our best playbook. Every file in this folder is part of it."""
