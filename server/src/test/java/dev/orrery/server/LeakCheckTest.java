package dev.orrery.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.testing.LeakCheck;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import org.junit.jupiter.api.Test;

class LeakCheckTest {
    @Test
    void bufferThatIsNeverReleasedFailsTheCheck() throws InterruptedException {
        assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
        LeakCheck.check();
        UnpooledByteBufAllocator.DEFAULT.directBuffer(1);
        assertThatThrownBy(LeakCheck::check).hasMessageContaining("bufferThatIsNeverReleased");
    }
}
