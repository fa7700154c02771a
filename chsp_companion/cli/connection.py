"""For the Jupyter server that `chsp lab` starts."""

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class Prompt(ZMQChannelsWebsocketConnection):
    """TCP holds a small message back until the last is acknowledged, which can cost a slider 40 ms."""

    def handle_incoming_message(self, incoming_msg: str) -> None:
        self.websocket_handler.set_nodelay(True)
        super().handle_incoming_message(incoming_msg)
