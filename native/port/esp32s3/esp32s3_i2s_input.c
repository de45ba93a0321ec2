// Runs the receiving half of the first I2S controller, as ESP-IDF's driver does in full duplex: a
// slave on the sending half's BCLK and LRCLK, with the same dividers for its own clock.
#include "esp_private/gdma.h"
#include "esp_rom_gpio.h"
#include "hal/dma_types.h"
#include "hal/gdma_ll.h"
#include "hal/i2s_hal.h"
#include "hal/i2s_periph.h"
#include "port/esp32s3/esp32s3.h"
#include "port/esp32s3/esp32s3_i2s_dma.h"
#include "port/port_i2s_input.h"

// Or the compiler might leave the HAL's larger inline functions in flash.
#define FLATTENED __attribute__((flatten))

enum { BLOCK_BYTES = 8 * PORT_I2S_INPUT_BLOCK_FRAMES };

_Static_assert(sizeof(dma_descriptor_t) == sizeof(((port_i2s_input_loop_t *)0)->links[0]),
               "a link is a descriptor");

static dma_descriptor_t *descriptors;
static int channel;

bool port_i2s_input_open(int pin) {
  gdma_channel_handle_t dma = NULL;
  int group = 0;
  if (gdma_new_ahb_channel(&(gdma_channel_alloc_config_t){0}, NULL, &dma) ||
      gdma_connect(dma, GDMA_MAKE_TRIGGER(GDMA_TRIG_PERIPH_I2S, 0)) ||
      gdma_get_group_channel_id(dma, &group, &channel)) {
    return false;
  }
  i2s_hal_context_t hal;
  i2s_hal_init(&hal, ESP32S3_I2S);
  i2s_hal_std_set_rx_slot(&hal, true, &ESP32S3_I2S_FORMAT);
  i2s_hal_std_enable_rx_channel(&hal);
  i2s_ll_rx_set_eof_num(hal.dev, BLOCK_BYTES);
  esp_rom_gpio_connect_in_signal(pin, i2s_periph_signal[ESP32S3_I2S].data_in_sig, false);
  return true;
}

FLATTENED
PORT_FAST void port_i2s_input_start(const port_i2s_clock_t *clock, port_i2s_input_loop_t *loop) {
  descriptors = (dma_descriptor_t *)loop->links;
  esp32s3_i2s_describe_loop(descriptors, loop->samples, PORT_I2S_INPUT_BLOCKS, BLOCK_BYTES);
  const hal_utils_clk_div_t divider = esp32s3_i2s_divider(clock);
  i2s_dev_t *i2s = I2S_LL_GET_HW(ESP32S3_I2S);
  i2s_ll_share_bck_ws(i2s, true); // in a register of the sending half, which this interrupt owns
  i2s_ll_rx_enable_clock(i2s);
  i2s_ll_rx_clk_set_src(i2s, esp32s3_i2s_source(clock));
  i2s_ll_rx_set_mclk(i2s, &divider);
  i2s_ll_rx_set_bck_div_num(i2s, clock->bclk_divider);

  i2s_ll_rx_reset(i2s);
  gdma_ll_rx_reset_channel(&GDMA, channel);
  i2s_ll_rx_reset_fifo(i2s);
  gdma_ll_rx_clear_interrupt_status(&GDMA, channel, UINT32_MAX);
  gdma_ll_rx_set_desc_addr(&GDMA, channel, (uint32_t)descriptors);
  __atomic_thread_fence(__ATOMIC_SEQ_CST); // the descriptors are not volatile
  gdma_ll_rx_start(&GDMA, channel);
  i2s_ll_rx_start(i2s);
}

// The reset drops what the DMA still holds, since the loop's memory may be freed next.
FLATTENED
PORT_FAST void port_i2s_input_stop(void) {
  i2s_dev_t *i2s = I2S_LL_GET_HW(ESP32S3_I2S);
  i2s_ll_rx_stop(i2s);
  gdma_ll_rx_stop(&GDMA, channel);
  gdma_ll_rx_reset_channel(&GDMA, channel);
  i2s_ll_rx_disable_clock(i2s);
}

// Until a block has ended, the address is that of an earlier run.
PORT_FAST uint32_t port_i2s_input_position(void) {
  if (!(gdma_ll_rx_get_interrupt_status(&GDMA, channel, true) & GDMA_LL_EVENT_RX_SUC_EOF)) {
    return 0;
  }
  const dma_descriptor_t *full = (void *)gdma_ll_rx_get_success_eof_desc_addr(&GDMA, channel);
  return (uint32_t)(full + 1 - descriptors) % PORT_I2S_INPUT_BLOCKS * PORT_I2S_INPUT_BLOCK_FRAMES;
}
