"""Real Apache Kafka brokers, from the jars that fetch_kafka gets."""

import subprocess
import threading
from contextlib import contextmanager

from certificates import certify
from confluent_kafka import Consumer, Producer, TopicPartition
from confluent_kafka.admin import AdminClient, NewTopic
from gate import Gate
from processes import ROOT, Process, free_address, until

JAVA = ["java", "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"]
JAVA += ["-Djava.net.preferIPv4Stack=true", "-cp", f"{ROOT}/build/kafka/lib/*"]
PASSWORD = "hush-hush-9271"
KEEP_ALL = {"retention.ms": "-1"}


def secure_settings(kafka, mechanism="PLAIN"):
    """For the door with TLS and SASL, where rights are checked."""
    return f"""
        security.protocol=SASL_SSL
        ssl.ca.location={kafka.authority[0]}
        sasl.mechanism={mechanism}
        sasl.username=radar
        sasl.password={PASSWORD}
    """


class Broker(Process):
    """It has three doors: a plain one, one behind a gate, and one with TLS and SASL."""

    def __init__(self, kafka, number, folder, least_session_ms):
        self.address, behind_gate, self.secure = free_address(), free_address(), free_address()
        self.gate = Gate(behind_gate, kafka.passing)
        certificate, key = certify(folder, f"broker-{number}", kafka.authority)
        keys = folder / f"keys-{number}.pem"
        keys.write_text(key.read_text() + certificate.read_text())
        voters = ",".join(f"{i}@{address}" for i, address in enumerate(kafka.controllers))
        doors = f"PLAIN://{self.address},SECURE://{self.secure}"
        login = "org.apache.kafka.common.security.plain.PlainLoginModule"
        scram_login = "org.apache.kafka.common.security.scram.ScramLoginModule"
        settings = folder / f"broker-{number}.properties"
        settings.write_text(f"""
            process.roles=broker,controller
            node.id={number}
            controller.quorum.voters={voters}
            listeners={doors},GATED://{behind_gate},CONTROL://{kafka.controllers[number]}
            advertised.listeners={doors},GATED://{self.gate.address}
            listener.security.protocol.map=PLAIN:PLAINTEXT,GATED:PLAINTEXT,CONTROL:PLAINTEXT,\\
                SECURE:SASL_SSL
            controller.listener.names=CONTROL
            inter.broker.listener.name=PLAIN
            ssl.keystore.type=PEM
            ssl.keystore.location={keys}
            authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
            allow.everyone.if.no.acl.found=true
            super.users=User:ANONYMOUS
            sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256
            listener.name.secure.scram-sha-256.sasl.jaas.config={scram_login} required;
            listener.name.secure.plain.sasl.jaas.config={login} required user_radar="{PASSWORD}";
            log.dirs={folder}/data-{number}
            num.network.threads=1
            offsets.topic.replication.factor={len(kafka.controllers)}
            offsets.topic.num.partitions=1
            group.initial.rebalance.delay.ms=0
            group.min.session.timeout.ms={least_session_ms}
            broker.session.timeout.ms={4000 if len(kafka.controllers) > 1 else 20000}
            broker.heartbeat.interval.ms=500
            log.cleaner.dedupe.buffer.size=8388608
        """)
        tool = [*JAVA, "kafka.tools.StorageTool", "format", "-t", "r" * 21 + "w", "-c", settings]
        subprocess.run(tool, check=True, stdout=subprocess.DEVNULL)
        super().__init__([*JAVA, "kafka.Kafka", settings], folder / f"broker-{number}.log")

    def wait_until_up(self):
        self.wait_for("Kafka Server started")


class Kafka:
    def __init__(self, folder, count):
        self.authority = certify(folder, "authority")
        self.controllers = [free_address() for _ in range(count)]
        self.passing = threading.Event()
        self.passing.set()
        self.brokers = []

    @property
    def address(self):
        return ",".join(broker.address for broker in self.brokers)

    @property
    def gated_address(self):
        return ",".join(broker.gate.address for broker in self.brokers)

    def _settings(self):
        return {"bootstrap.servers": self.address, "log_level": 0}

    def admin(self):
        return AdminClient(self._settings())

    def create_topic(self, topic, partitions=1, config=KEEP_ALL):
        admin = self.admin()
        admin.create_topics([NewTopic(topic, partitions, len(self.brokers), config=config)])[
            topic
        ].result()
        until(lambda: topic in admin.list_topics(timeout=60).topics)

    def all_in_sync(self, topic):
        admin = self.admin()
        partitions = admin.list_topics(timeout=60).topics[topic].partitions.values()
        return all(len(partition.isrs) == len(self.brokers) for partition in partitions)

    def write(self, topic, partition, messages):
        producer = Producer(self._settings() | {"enable.idempotence": True})
        for key, value in messages:
            producer.produce(topic, value, key, partition)
        assert producer.flush(120) == 0

    def bounds(self, topic, partition):
        with Consumer(self._settings() | {"group.id": "test"}) as consumer:
            return consumer.get_watermark_offsets(TopicPartition(topic, partition), timeout=60)

    def read(self, topic, partition):
        first, end = self.bounds(topic, partition)
        with Consumer(self._settings() | {"group.id": "test"}) as consumer:
            consumer.assign([TopicPartition(topic, partition, first)])
            return [(m.key(), m.value() or b"") for m in consumer.consume(end - first, 60)]


@contextmanager
def running_kafka(folder, count=1, least_session_ms=500):
    kafka = Kafka(folder, count)
    try:
        for number in range(count):
            kafka.brokers.append(Broker(kafka, number, folder, least_session_ms))
        for broker in kafka.brokers:
            broker.wait_until_up()
        yield kafka
    finally:
        for broker in kafka.brokers:
            broker.kill()
            broker.gate.close()
