"""Starting and stopping the service and its embedded parts."""
