"""The parts of reading ROS data: the three kinds of container, and the messages in them."""
