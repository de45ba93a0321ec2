// Runs I2S, on ESP-IDF's HAL and in the order that its driver keeps. The driver itself allocates
// and waits at each change of rate, and passes every block through a queue.
#include "esp_rom_gpio.h"
#include "freertos/FreeRTOS.h"
#include "hal/dma_types.h"
#include "hal/gdma_ll.h"
#include "hal/i2s_ll.h"
#include "port/esp32s3/esp32s3.h"
#include "port/esp32s3/esp32s3_fpu.h"
#include "port/esp32s3/esp32s3_i2s_dma.h"
#include "port/port_hooks.h"
#include "port/port_i2s.h"
#include "soc/gpio_sig_map.h"

enum { FRAME_BYTES = 8 };

static dma_descriptor_t descriptors[PORT_I2S_MAX_BLOCKS];
static int channel;
static bool is_running;

static struct {
  dma_descriptor_t descriptor; // its own successor
  int channel;
  int data_pin, spdif_pin;
  int pin; // the one that it drives now, or -1
} second = {.pin = -1};

void esp32s3_i2s_use_dma(int dma_channel, int second_channel) {
  channel = dma_channel;
  second.channel = second_channel;
}

void esp32s3_i2s_use_second_pins(int data, int spdif) {
  second.data_pin = data;
  second.spdif_pin = spdif;
}

void esp32s3_i2s_interrupt(void *unused) {
  (void)unused;
  esp32s3_load_note_waking();
  // A stop takes back the cause of an interrupt that is already on its way.
  if (gdma_ll_tx_get_interrupt_status(&GDMA, channel, false) & GDMA_LL_EVENT_TX_EOF) {
    gdma_ll_tx_clear_interrupt_status(&GDMA, channel, GDMA_LL_EVENT_TX_EOF);
    const dma_descriptor_t *sent = (void *)gdma_ll_tx_get_eof_desc_addr(&GDMA, channel);
    esp32s3_fpu_t fpu;
    esp32s3_fpu_borrow(&fpu);
    hook_block_sent((uint32_t)(sent - descriptors));
    esp32s3_fpu_give_back(&fpu);
  }
}

void esp32s3_i2s_tick(void) {
  if (!is_running) {
    esp32s3_fpu_t fpu;
    esp32s3_fpu_borrow(&fpu);
    hook_i2s_idle();
    esp32s3_fpu_give_back(&fpu);
  }
}

// Sets the clock, and has the DMA fill the FIFO. Nothing is sent yet.
static void load(i2s_dev_t *i2s, int dma_channel, const port_i2s_clock_t *clock,
                 const dma_descriptor_t *first) {
  const hal_utils_clk_div_t divider = esp32s3_i2s_divider(clock);
  i2s_ll_tx_enable_clock(i2s);
  i2s_ll_tx_clk_set_src(i2s, esp32s3_i2s_source(clock));
  i2s_ll_tx_set_mclk(i2s, &divider);
  i2s_ll_tx_set_bck_div_num(i2s, clock->bclk_divider);

  i2s_ll_tx_reset(i2s);
  gdma_ll_tx_reset_channel(&GDMA, dma_channel);
  i2s_ll_tx_reset_fifo(i2s);
  gdma_ll_tx_clear_interrupt_status(&GDMA, dma_channel, UINT32_MAX);
  gdma_ll_tx_set_desc_addr(&GDMA, dma_channel, (uint32_t)first);
  __atomic_thread_fence(__ATOMIC_SEQ_CST); // the descriptors are not volatile
  gdma_ll_tx_start(&GDMA, dma_channel);
}

static void load_second(const port_i2s_second_t *loop) {
  i2s_dev_t *i2s = I2S_LL_GET_HW(ESP32S3_SECOND_I2S);
  esp32s3_i2s_describe_loop(&second.descriptor, loop->words, 1, loop->bytes);
  i2s_ll_tx_set_slave_mod(i2s, !loop->is_spdif);
  gdma_ll_tx_set_eof_mode(&GDMA, second.channel, true);
  load(i2s, second.channel, &loop->clock, &second.descriptor);
  second.pin = loop->is_spdif ? second.spdif_pin : second.data_pin;
  if (second.pin >= 0) {
    esp_rom_gpio_connect_out_signal(second.pin, I2S1O_SD_OUT_IDX, false, false);
  }
}

void port_i2s_start(const port_i2s_loop_t *loop) {
  esp32s3_i2s_describe_loop(descriptors, loop->samples, loop->blocks,
                            loop->block_frames * FRAME_BYTES);
  i2s_dev_t *i2s = I2S_LL_GET_HW(ESP32S3_I2S);
  gdma_ll_tx_set_eof_mode(&GDMA, channel, !loop->reports_reads);
  load(i2s, channel, &loop->clock, descriptors);
  gdma_ll_tx_enable_interrupt(&GDMA, channel, GDMA_LL_EVENT_TX_EOF, true);
  if (loop->second.words) {
    load_second(&loop->second);
  }

  // A slave must be waiting before its clocks begin, and S/PDIF must start within the same frame.
  const UBaseType_t level = portSET_INTERRUPT_MASK_FROM_ISR();
  if (loop->second.words) {
    i2s_ll_tx_start(I2S_LL_GET_HW(ESP32S3_SECOND_I2S));
  }
  i2s_ll_tx_start(i2s);
  portCLEAR_INTERRUPT_MASK_FROM_ISR(level);
  is_running = true;
}

static void halt(i2s_dev_t *i2s, int dma_channel) {
  i2s_ll_tx_stop(i2s);
  gdma_ll_tx_stop(&GDMA, dma_channel);
  gdma_ll_tx_enable_interrupt(&GDMA, dma_channel, GDMA_LL_EVENT_TX_EOF, false);
  i2s_ll_tx_disable_clock(i2s);
}

void port_i2s_stop(void) {
  if (second.pin >= 0) {
    esp_rom_gpio_connect_out_signal(second.pin, SIG_GPIO_OUT_IDX, false, false);
    second.pin = -1;
  }
  halt(I2S_LL_GET_HW(ESP32S3_SECOND_I2S), second.channel);
  halt(I2S_LL_GET_HW(ESP32S3_I2S), channel);
  is_running = false;
}

port_i2s_progress_t port_i2s_progress(void) {
  const dma_descriptor_t *sent = (void *)gdma_ll_tx_get_eof_desc_addr(&GDMA, channel);
  const uint32_t lapped =
      gdma_ll_tx_get_interrupt_status(&GDMA, second.channel, true) & GDMA_LL_EVENT_TX_EOF;
  gdma_ll_tx_clear_interrupt_status(&GDMA, second.channel, lapped);
  return (port_i2s_progress_t){(uint32_t)(sent - descriptors), lapped != 0};
}
