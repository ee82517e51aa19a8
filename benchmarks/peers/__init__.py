"""What a designer would write without scriplab, each as fast as its tools reasonably allow."""
