// What the sending and receiving halves of I2S set up alike. It is always inlined, so that it lies
// in RAM wherever its caller does.
#pragma once

#include "hal/dma_types.h"
#include "hal/i2s_ll.h"
#include "port/port_i2s.h"

#define ESP32S3_I2S_INLINE static inline __attribute__((always_inline))

// One descriptor for each block of `words`. The last leads back to the first.
ESP32S3_I2S_INLINE void esp32s3_i2s_describe_loop(dma_descriptor_t *descriptors, const void *words,
                                                  uint32_t blocks, uint32_t block_bytes) {
  for (uint32_t i = 0; i < blocks; i++) {
    descriptors[i] = (dma_descriptor_t){
        .dw0 = {.size = block_bytes, .length = block_bytes, .suc_eof = 1, .owner = 1},
        .buffer = (uint8_t *)words + i * block_bytes,
        .next = &descriptors[(i + 1) % blocks],
    };
  }
}

ESP32S3_I2S_INLINE i2s_clock_src_t esp32s3_i2s_source(const port_i2s_clock_t *clock) {
  return clock->source_megahertz == 240 ? I2S_CLK_SRC_PLL_240M : I2S_CLK_SRC_PLL_160M;
}

ESP32S3_I2S_INLINE hal_utils_clk_div_t esp32s3_i2s_divider(const port_i2s_clock_t *clock) {
  return (hal_utils_clk_div_t){
      .integer = clock->whole, .numerator = clock->numerator, .denominator = clock->denominator};
}
